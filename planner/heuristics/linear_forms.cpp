#include "planner/heuristics/linear_forms.hpp"

#include <absl/container/flat_hash_set.h>

namespace retort::planner {

LinearForms::LinearForms(const Encoding& encoding, const Budget& budget)
    : encoding_(encoding),
      budget_(budget),
      marks_(encoding.operators()),
      opaque_marks_(encoding.operators()) {
  changers_ = Rows<OperatorId>::collect(
      quantity_of_register(dynamics_.task().registers.size()), [&](const auto& put) {
        for (const OperatorId op : polled_below(encoding.operators(), budget)) {
          for (const Assignment& effect : encoding.effects[op]) put(effect.variable, op);
          for (const Adjustment& adjustment : encoding.adjustments[op]) put(adjustment.variable, op);
          for (const DynamicEffect& effect : dynamics_.task().effects[encoding.actions[op]]) {
            if (effect.is_update()) {
              put(quantity_of_register(effect.target), op);
            } else if (const std::optional<VariableId> variable = dynamics_.place(effect.target).id) {
              put(*variable, op);
            }
          }
        }
      });
}

bool LinearForms::is_total(Gate term) const {
  if (circuit_.kind(term) == GateKind::value)
    return dynamics_.task().registers[circuit_.index(term)].initial.is_defined();
  return circuit_.kind(term) == GateKind::count;
}

Linear LinearForms::add(const Linear& sum, Rational weight, const Linear& more) const {
  Linear result{{}, sum.constant + weight * more.constant};
  auto own = sum.terms.begin();
  for (const auto& [term, factor] : more.terms) {
    while (own != sum.terms.end() && own->first < term) result.terms.push_back(*own++);
    const Rational total =
        (own != sum.terms.end() && own->first == term ? own++->second : Rational()) + weight * factor;
    if (total.num != 0 || !is_total(term)) result.terms.emplace_back(term, total);
  }
  result.terms.insert(result.terms.end(), own, sum.terms.end());
  return result;
}

Linear LinearForms::of(Gate number) {
  if (const auto found = known_.find(number); found != known_.end()) return found->second;
  Linear form = linearise(number);
  return known_[number] = std::move(form);
}

Linear LinearForms::linearise(Gate number) {
  const GateKind kind = circuit_.kind(number);
  if (kind == GateKind::constant && circuit_.constant(number).is_defined())
    return {{}, circuit_.constant(number)};
  if (kind == GateKind::count && !dynamics_.place(circuit_.index(number)).id)
    return {{}, {dynamics_.place(circuit_.index(number)).value}};
  if (kind >= GateKind::add && kind <= GateKind::divide) {
    const Linear a = of(circuit_.operands(number)[0]);
    const Linear b = of(circuit_.operands(number)[1]);
    if (kind <= GateKind::subtract) return add(a, {kind == GateKind::add ? 1 : -1}, b);
    if (kind == GateKind::multiply && a.terms.empty()) return add({}, a.constant, b);
    if (kind == GateKind::multiply && b.terms.empty()) return add({}, b.constant, a);
    if (b.terms.empty() && b.constant.num != 0) return add({}, Rational{1} / b.constant, a);
  }
  return {{{number, {1}}}};
}

std::optional<std::vector<OperatorId>> LinearForms::changers_of(const Linear::Terms& terms) {
  ++mark_;
  std::vector<OperatorId> found;
  bool reads_derived = false;
  for (const auto& entry : terms) {
    absl::flat_hash_set<Gate> seen;
    walk_gates(circuit_, entry.first, [&](Gate gate) {
      const GateKind kind = circuit_.kind(gate);
      reads_derived |= kind == GateKind::derived;
      std::optional<std::size_t> quantity;
      if (kind == GateKind::value) quantity = quantity_of_register(circuit_.index(gate));
      if (kind == GateKind::count || kind == GateKind::holds)
        quantity = dynamics_.place(circuit_.index(gate)).id;
      if (!quantity) return seen.insert(gate).second;
      for (const OperatorId op : polled(changers_[*quantity], budget_)) {
        if (std::exchange(marks_[op], mark_) != mark_) found.push_back(op);
        if (gate != entry.first) opaque_marks_[op] = mark_;
      }
      return false;
    });
  }
  return reads_derived ? std::nullopt : std::optional(std::move(found));
}

std::optional<std::map<Gate, Linear>> LinearForms::changes(OperatorId op, const Linear::Terms& terms) {
  if (opaque_marks_[op] == mark_) return std::nullopt;
  const std::span<const DynamicEffect> effects = dynamics_.task().effects[encoding_.actions[op]];
  std::map<Gate, Linear> by_condition;
  for (const auto& [term, weight] : terms) {
    const bool is_register = circuit_.kind(term) == GateKind::value;
    if (!is_register && circuit_.kind(term) != GateKind::count) continue;
    const std::uint32_t target = circuit_.index(term);
    for (const Adjustment& adjustment :
         is_register ? std::span<const Adjustment>() : encoding_.adjustments[op]) {
      if (adjustment.variable != dynamics_.place(target).id) continue;
      if (adjustment.cleared || adjustment.floor > 0) return std::nullopt;
      Rational& constant = by_condition[Circuit::always].constant;
      constant = constant + weight * Rational{adjustment.delta};
    }
    std::size_t updates = 0;
    bool are_additive = true;
    for (const DynamicEffect& effect : effects) {
      if (effect.is_update() != is_register || effect.target != target) continue;
      are_additive &= effect.kind <= DynamicEffect::Kind::increase;
      if ((++updates > 1 && !are_additive) ||
          !add_update(effect, term, weight, by_condition[effect.condition]))
        return std::nullopt;
    }
  }
  return by_condition;
}

bool LinearForms::add_update(const DynamicEffect& effect, Gate term, Rational weight, Linear& change) {
  const Linear amount = of(effect.amount);
  const Linear old{{{term, {1}}}};
  switch (effect.kind) {
    case DynamicEffect::Kind::take: change = add(change, -weight, amount); return true;
    case DynamicEffect::Kind::give:
    case DynamicEffect::Kind::increase: change = add(change, weight, amount); return true;
    case DynamicEffect::Kind::scale:
      change = add(change, weight * (amount.constant - Rational{1}), old);
      return amount.terms.empty();
    case DynamicEffect::Kind::assign:
      change = add(add(change, weight, amount), -weight, old);
      return is_total(term);
    default: return false;
  }
}

}  // namespace retort::planner

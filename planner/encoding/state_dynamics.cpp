#include "planner/encoding/state_dynamics.hpp"

#include <absl/container/inlined_vector.h>

namespace retort::planner {

StateDynamics::StateDynamics(std::shared_ptr<const Dynamics> task, std::vector<Place> places,
                             std::vector<Word>& initial)
    : task_(std::move(task)), places_(std::move(places)) {
  for (const Register& each : task_->registers) {
    register_words_.push_back(initial.size());
    initial.resize(initial.size() + (each.is_integral ? 1 : 2));
    set_value(register_words_.size() - 1, each.initial, initial.data());
  }
  first_derived_word_ = initial.size();
  initial.resize(initial.size() + (task_->axioms.size() + 63) / 64);
  order_axioms();
  derive(initial.data());
}

void StateDynamics::order_axioms() {
  const std::vector<GroundAxiom>& axioms = task_->axioms;
  if (axioms.empty()) return;
  strata_ = Rows<std::uint32_t>::collect(std::ranges::max(axioms, {}, &GroundAxiom::stratum).stratum + 1,
                                         [&](const auto& put) {
                                           // Grounding numbers an axiom before those that it needs, so the
                                           // last are the likeliest to hold at once.
                                           for (std::uint32_t axiom = axioms.size(); axiom-- > 0;)
                                             put(axioms[axiom].stratum, axiom);
                                         });
  dependents_ = Rows<std::uint32_t>::collect(axioms.size(), [&](const auto& put) {
    std::vector<std::uint32_t> seen_by(circuit_.size(), UINT32_MAX);
    for (std::uint32_t axiom = 0; axiom < axioms.size(); ++axiom) {
      walk_gates(circuit_, axioms[axiom].body, [&](Gate gate) {
        if (std::exchange(seen_by[gate], axiom) == axiom) return false;
        if (circuit_.kind(gate) == GateKind::derived &&
            axioms[circuit_.index(gate)].stratum == axioms[axiom].stratum)
          put(circuit_.index(gate), axiom);
        return true;
      });
    }
  });
}

/// The least solution of each stratum in turn.
void StateDynamics::derive(Word* state) const {
  std::fill_n(state + first_derived_word_, (task_->axioms.size() + 63) / 64, 0);
  absl::InlinedVector<std::uint32_t, 64> proved;
  const auto attempt = [&](std::uint32_t axiom) {
    if (is_derived(axiom, state) || !test(task_->axioms[axiom].body, state)) return;
    state[first_derived_word_ + axiom / 64] |= Word{1} << axiom % 64;
    proved.push_back(axiom);
  };
  for (std::size_t stratum = 0; stratum < strata_.size(); ++stratum) {
    std::ranges::for_each(strata_[stratum], attempt);
    while (!proved.empty()) {
      const std::uint32_t axiom = proved.back();
      proved.pop_back();
      std::ranges::for_each(dependents_[axiom], attempt);
    }
  }
}

inline Count StateDynamics::count(FactId fact, const Word* state) const {
  const Place& place = places_[fact];
  if (!place.id) return place.value;
  const Count value = place.variable.read(state);
  return place.variable.is_counter ? value : value == place.value ? 1 : 0;
}

/// A count above the variable's range makes no difference. A choice keeps another fact that it has been
/// given.
void StateDynamics::set_count(FactId fact, Count copies, Word* state) const {
  const auto& [id, variable, value] = places_[fact];
  if (!id) return;
  if (copies > max_count * max_count) throw BeyondGround();
  if (variable.is_counter) {
    variable.write(state, std::clamp<Count>(copies, 0, variable.largest));
  } else if (copies > 0 || variable.read(state) == value) {
    variable.write(state, copies > 0 ? value : variable.largest);
  }
}

inline Rational StateDynamics::value(RegisterId id, const Word* state) const {
  const Word* words = state + register_words_[id];
  return {static_cast<std::int64_t>(words[0]),
          task_->registers[id].is_integral ? 1 : static_cast<std::int64_t>(words[1])};
}

void StateDynamics::set_value(RegisterId id, Rational number, Word* state) const {
  Word* words = state + register_words_[id];
  words[0] = static_cast<Word>(number.num);
  if (!task_->registers[id].is_integral) words[1] = static_cast<Word>(number.den);
}

template <bool is_strict>
bool StateDynamics::test(Gate gate, const Word* state) const {
  const std::span<const Gate> operands = circuit_.operands(gate);
  const auto number = [&](std::size_t which) { return compute<is_strict>(operands[which], state); };
  switch (const GateKind kind = circuit_.kind(gate)) {
    case GateKind::conjunction:
    case GateKind::disjunction:
      for (const Gate operand : operands) {
        const bool truth = circuit_.kind(operand) == GateKind::holds
                               ? count(circuit_.index(operand), state) > 0
                               : test<is_strict>(operand, state);
        if (truth == (kind == GateKind::disjunction)) return truth;
      }
      return kind == GateKind::conjunction;
    case GateKind::negation: return !test<is_strict>(operands[0], state);
    case GateKind::holds: return count(circuit_.index(gate), state) > 0;
    case GateKind::derived: return is_derived(circuit_.index(gate), state);
    case GateKind::less: return number(0) < number(1);
    case GateKind::less_equal: return number(0) <= number(1);
    case GateKind::equal: {
      const Rational left = number(0);
      return left.is_defined() && left == number(1);
    }
    default: return number(0).is_defined();
  }
}

template <bool is_strict>
Rational StateDynamics::compute(Gate gate, const Word* state) const {
  const GateKind kind = circuit_.kind(gate);
  if (kind == GateKind::constant) return circuit_.constant(gate);
  if (kind == GateKind::value) return value(circuit_.index(gate), state);
  if (kind == GateKind::count) return {count(circuit_.index(gate), state)};
  const std::span<const Gate> operands = circuit_.operands(gate);
  if (kind == GateKind::choice)
    return compute<is_strict>(operands[test<is_strict>(operands[0], state) ? 1 : 2], state);
  const Rational a = compute<is_strict>(operands[0], state);
  if (kind == GateKind::absolute) return a.num < 0 ? -a : a;
  const Rational b = compute<is_strict>(operands[1], state);
  switch (kind) {
    case GateKind::add: return a + b;
    case GateKind::subtract: return a - b;
    case GateKind::multiply: return a * b;
    case GateKind::quotient: return a / b;
    case GateKind::minimum: return a <= b || !a.is_defined() ? a : b;
    case GateKind::maximum: return b <= a || !a.is_defined() ? a : b;
    default: break;
  }
  const Rational ratio = a / b;
  if (!ratio.is_defined() && is_strict) throw BeyondGround();
  if (!ratio.is_defined() || kind == GateKind::divide) return ratio;
  return kind == GateKind::floor_divide ? Rational{ratio.floor()} : a - b * Rational{ratio.floor()};
}

template bool StateDynamics::test<true>(Gate, const Word*) const;
template bool StateDynamics::test<false>(Gate, const Word*) const;
template Rational StateDynamics::compute<false>(Gate, const Word*) const;

void StateDynamics::update(const DynamicEffect& effect, Rational amount, Word* state) const {
  const Rational old = value(effect.target, state);
  set_value(effect.target,
            effect.kind == DynamicEffect::Kind::increase ? old + amount
            : effect.kind == DynamicEffect::Kind::scale  ? old * amount
                                                         : amount,
            state);
}

void StateDynamics::apply(ActionId action, const Word* before, Word* after) const {
  using Kind = DynamicEffect::Kind;
  for (const DynamicEffect& effect : task_->effects[action]) {
    if (effect.condition != Circuit::always && !test(effect.condition, before)) continue;
    if (effect.kind == Kind::erase || effect.kind == Kind::ensure) {
      set_count(effect.target, effect.kind == Kind::ensure ? 1 : 0, after);
      continue;
    }
    const Rational amount = compute<true>(effect.amount, before);
    if (effect.is_update()) {
      update(effect, amount, after);
    } else {
      if (amount.num > max_count) throw BeyondGround();
      set_count(effect.target,
                count(effect.target, after) + (effect.kind == Kind::give ? amount.num : -amount.num), after);
    }
  }
  if (!task_->axioms.empty()) derive(after);
}

void StateDynamics::preview(ActionId action, const Word* before, Word* after) const {
  for (const DynamicEffect& effect : task_->effects[action])
    if (effect.is_update()) update(effect, measure(effect.amount, before), after);
}

Cost StateDynamics::cost(ActionId action, const Word* state) const {
  const Rational exact = compute<true>(task_->costs[action], state);
  if (exact.num < 0 && !task_->are_gains_free) throw NegativeCost(action, exact);
  const Rational scale = task_->cost_scale;
  const Rational::Wide cost = Rational::Wide{exact.num} * scale.num / (Rational::Wide{exact.den} * scale.den);
  return static_cast<Cost>(std::clamp<Rational::Wide>(cost, 0, max_action_cost));
}

}  // namespace retort::planner

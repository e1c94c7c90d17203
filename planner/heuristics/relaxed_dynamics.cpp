#include "planner/heuristics/relaxed_dynamics.hpp"

#include <cmath>

namespace retort::planner {

RelaxedDynamics::RelaxedDynamics(PropositionTable& table, const Budget& budget)
    : of_operators(table.encoding.operators()),
      table_(table),
      budget_(budget),
      linear_(table.encoding, budget),
      applied_(table.encoding.operators(), PropositionTable::always) {}

Proposition RelaxedDynamics::hidden_proposition() {
  return *hidden_.insert(table_.add_proposition()).first;
}

Proposition RelaxedDynamics::any_of(std::span<const Proposition> alternatives) {
  if (std::ranges::count(alternatives, PropositionTable::always) != 0) return PropositionTable::always;
  if (alternatives.size() == 1) return alternatives.front();
  const Proposition any = hidden_proposition();
  for (const Proposition each : alternatives)
    if (each != never_) rules.push_back({{each}, {any}});
  return any;
}

void RelaxedDynamics::add_goal(Gate condition, std::vector<Proposition>& row) {
  const Literal literal{condition, true, false};
  const Proposition wanted = proposition_for(literal);
  if (wanted != never_ && hidden_.erase(wanted) != 0) observed_.emplace_back(literal, wanted);
  if (std::ranges::count(row, wanted) == 0) row.push_back(wanted);
}

void RelaxedDynamics::add_conjuncts(Literal literal, std::vector<Proposition>& row) {
  const auto [gate, truth, is_unfolded] = literal;
  const GateKind kind = circuit_.kind(gate);
  if (kind == GateKind::negation)
    return add_conjuncts({circuit_.operands(gate)[0], !truth, is_unfolded}, row);
  if (kind == (truth ? GateKind::conjunction : GateKind::disjunction)) {
    for (const Gate operand : circuit_.operands(gate)) add_conjuncts({operand, truth, is_unfolded}, row);
  } else if (const Proposition proposition = proposition_for(literal);
             proposition != PropositionTable::always) {
    row.push_back(proposition);
  }
}

Proposition RelaxedDynamics::proposition_for(Literal literal) {
  // Below a fact or a comparison, unfolding makes no difference.
  const GateKind kind = circuit_.kind(literal.gate);
  if (kind > GateKind::negation && kind != GateKind::derived) literal.is_unfolded = false;
  const std::tuple key(literal.gate, literal.truth, literal.is_unfolded);
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  budget_.check();
  const Proposition proposition = translate(literal);
  return known_[key] = proposition;
}

Proposition RelaxedDynamics::translate(Literal literal) {
  const auto [gate, truth, is_unfolded] = literal;
  const std::span<const Gate> operands = circuit_.operands(gate);
  const GateKind kind = circuit_.kind(gate);
  std::vector<Proposition> parts;
  bool needs_all = truth;
  switch (kind) {
    case GateKind::negation: return proposition_for({operands[0], !truth, is_unfolded});
    case GateKind::holds: return presence(circuit_.index(gate), truth);
    case GateKind::less:
    case GateKind::less_equal: return comparison(operands[0], operands[1], kind == GateKind::less, truth);
    case GateKind::is_number: return comparison(operands[0], operands[0], false, truth);
    case GateKind::derived:
      if (is_unfolded && !truth && dynamics_.task().axioms[circuit_.index(gate)].is_recursive)
        return PropositionTable::always;
      undefined_.push_back(literal);
      return observed_.emplace_back(literal, table_.add_proposition()).second;
    case GateKind::equal:
      parts.push_back(comparison(operands[0], operands[1], false, truth));
      parts.push_back(comparison(operands[1], operands[0], false, truth));
      break;
    default:
      needs_all = (kind == GateKind::conjunction) == truth;
      for (const Gate operand : operands) parts.push_back(proposition_for({operand, truth, is_unfolded}));
  }
  if (!needs_all) return any_of(parts);
  const Proposition all = hidden_proposition();
  rules.push_back({std::move(parts), {all}});
  return all;
}

Proposition RelaxedDynamics::presence(FactId fact, bool truth) {
  const auto& [id, variable, value] = dynamics_.place(fact);
  if (!id) return (value > 0) == truth ? PropositionTable::always : never_;
  if (variable.is_counter) return table_.add_bound(truth ? Range{*id, 1, unlimited_count} : Range{*id, 0, 0});
  if (truth) return table_.of({*id, static_cast<std::uint32_t>(value)});
  std::vector<Proposition> others;
  for (std::uint32_t other = 0; other <= variable.largest; ++other)
    if (other != value) others.push_back(table_.of({*id, other}));
  return any_of(others);
}

Proposition RelaxedDynamics::comparison(Gate low, Gate high, bool is_strict, bool truth) {
  const Linear gap = linear_.add(linear_.of(truth ? high : low), {-1}, linear_.of(truth ? low : high));
  return positive(gap, is_strict == truth, !truth, false);
}

/// That the amount is above 0, or unless `is_strict` equal to it.
Proposition RelaxedDynamics::positive(Linear amount, bool is_strict, bool holds_if_undefined,
                                      bool is_amount) {
  if (amount.terms.empty())
    return amount.constant.num >= (is_strict ? 1 : 0) ? PropositionTable::always : never_;
  // Multiples of one form share it, as long as its weights stay whole.
  const Rational lead = amount.terms.front().second;
  const bool divides = lead.num != 0 && std::ranges::all_of(amount.terms, [&](const auto& term) {
                         return (term.second / lead).den == 1;
                       });
  const bool falls = lead.num < 0;
  amount = linear_.add({}, divides ? Rational{1} / lead : Rational{falls ? -1 : 1}, amount);
  const auto [number, is_new] = form_numbers_.try_emplace(amount.terms, forms_.size());
  if (is_new) forms_.push_back({amount.terms, is_amount});
  Side& side = forms_[number->second].sides[falls ? 1 : 0];
  if (!side.moved) {
    side.moved = hidden_proposition();
    unpushed_.push_back(2 * number->second + (falls ? 1 : 0));
  }
  const Rational bound = falls ? amount.constant : -amount.constant;
  for (const Comparison& known : side.comparisons)
    if (known.bound == bound && known.is_strict == is_strict &&
        known.holds_if_undefined == holds_if_undefined)
      return known.proposition;
  return side.comparisons
      .emplace_back(Comparison{table_.add_proposition(), bound, is_strict, holds_if_undefined})
      .proposition;
}

void RelaxedDynamics::close() {
  for (const OperatorId op : polled_below(encoding_.operators(), budget_)) add_fact_effects(op);
  while (!undefined_.empty() || !unpushed_.empty()) {
    for (; !undefined_.empty(); undefined_.pop_front()) add_definition(undefined_.front());
    for (; !unpushed_.empty(); unpushed_.pop_front()) add_pushes(unpushed_.front());
  }
  for (const Form& form : forms_) {
    for (const Side& side : form.sides) {
      if (!side.moved) continue;
      Rule& rule = rules.emplace_back(Rule{.preconditions = {*side.moved}, .settles_comparisons = true});
      for (const Comparison& each : side.comparisons) rule.effects.push_back(each.proposition);
    }
  }
}

void RelaxedDynamics::add_definition(Literal derived) {
  const GroundAxiom& axiom = dynamics_.task().axioms[circuit_.index(derived.gate)];
  Rule rule{.effects = {proposition_for(derived)}};
  add_conjuncts({axiom.body, derived.truth, axiom.is_recursive && !derived.truth}, rule.preconditions);
  rules.push_back(std::move(rule));
}

/// Where to put what the operator achieves under these further conditions.
RelaxedDynamics::Rule& RelaxedDynamics::rule_for(OperatorId op, std::vector<Proposition> conditions) {
  if (conditions.empty()) return of_operators[op];
  if (applied_[op] == PropositionTable::always)
    of_operators[op].effects.push_back(applied_[op] = hidden_proposition());
  conditions.push_back(applied_[op]);
  return rules.emplace_back(Rule{std::move(conditions)});
}

void RelaxedDynamics::add_fact_effects(OperatorId op) {
  using Kind = DynamicEffect::Kind;
  std::map<Gate, Rule> by_condition;
  for (const DynamicEffect& effect : dynamics_.task().effects[encoding_.actions[op]]) {
    if (effect.is_update()) continue;
    const auto& [id, variable, value] = dynamics_.place(effect.target);
    if (!id) continue;
    Rule& rule = by_condition[effect.condition];
    const bool rises = effect.kind >= Kind::give;
    if (effect.kind == Kind::take && circuit_.kind(effect.amount) == GateKind::constant)
      rule.preconditions.push_back(presence(effect.target, true));
    rule.effects.push_back(
        variable.is_counter ? (rises ? table_.raised(*id) : table_.lowered(*id))
                            : table_.of({*id, static_cast<std::uint32_t>(rises ? value : variable.largest)}));
  }
  for (auto& [condition, rule] : by_condition) {
    add_conjuncts(condition, rule.preconditions);
    std::ranges::copy(rule.effects, std::back_inserter(rule_for(op, std::move(rule.preconditions)).effects));
  }
}

void RelaxedDynamics::add_pushes(Direction direction) {
  // New forms move these.
  const Linear::Terms terms = forms_[direction / 2].terms;
  const bool is_amount = forms_[direction / 2].is_amount;
  const Proposition moved = forms_[direction / 2].sides[direction % 2].moved.value();
  const auto push = [&](Rule& rule, OperatorId owner, double rate) {
    rule.effects.push_back(moved);
    rule.pushes.push_back({direction, owner, rate});
  };
  const std::optional<std::vector<OperatorId>> changers = linear_.changers_of(terms);
  if (!changers) return push(rules.emplace_back(), encoding_.operators(), HUGE_VAL);
  for (const OperatorId op : polled(*changers, budget_)) {
    const std::optional<std::map<Gate, Linear>> changes = linear_.changes(op, terms);
    if (!changes) {
      push(of_operators[op], op, 0);
      continue;
    }
    for (const auto& [condition, change] : *changes) {
      const Linear gain = linear_.add({}, {direction % 2 == 0 ? 1 : -1}, change);
      if (gain.terms.empty() && gain.constant.num <= 0) continue;
      std::vector<Proposition> conditions;
      add_conjuncts(condition, conditions);
      // Amounts of amounts could go on for ever.
      if (!gain.terms.empty() && !is_amount) conditions.push_back(positive(gain, true, false, true));
      push(rule_for(op, std::move(conditions)), op, gain.terms.empty() ? gain.constant.approximate() : 0);
    }
  }
}

Rational RelaxedDynamics::progress(Direction direction, const Word* state) const {
  Rational sum;
  for (const auto& [term, weight] : forms_[direction / 2].terms)
    sum = sum + weight * dynamics_.measure(term, state);
  return direction % 2 == 0 ? sum : -sum;
}

void RelaxedDynamics::list_true(const Word* state, std::vector<Proposition>& list) const {
  for (const auto& [literal, proposition] : observed_)
    if (dynamics_.probe(literal.gate, state) == literal.truth) list.push_back(proposition);
  for (Direction direction = 0; direction < directions(); direction += 2) {
    const Rational rise = progress(direction, state);
    for (const std::size_t side : {0, 1}) {
      const Rational value = side == 0 ? rise : -rise;
      for (const auto& [proposition, bound, is_strict, holds_if_undefined] : comparisons(direction + side))
        if (!value.is_defined() ? holds_if_undefined : is_strict ? bound < value : bound <= value)
          list.push_back(proposition);
    }
  }
}

}  // namespace retort::planner

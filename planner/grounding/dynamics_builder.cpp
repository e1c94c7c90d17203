// The recursions are as deep as a formula that a reader has accepted, with a logarithm for each sum.
#include "planner/grounding/dynamics_builder.hpp"

#include "engine/base/limits/polling.hpp"
#include "planner/lifted/costs.hpp"

namespace retort::planner {
namespace {

using formulas::is;
using formulas::Op;

Rational as_rational(const mpq_class& number) {
  if (!number.get_num().fits_slong_p() || !number.get_den().fits_slong_p()) throw BeyondGround();
  return {number.get_num().get_si(), number.get_den().get_si()};
}

/// Whether it is sure to be computed from a fraction, so that dividing it is exact.
bool is_from_fraction(Term number) {
  const std::optional<Op> op = formulas::op_of(number);
  if (!op) return formulas::is_fraction(number);
  if (op == Op::count || op == Op::value) return false;
  const std::span<const Term> operands = number.arguments().subspan(op == Op::choice ? 1 : 0);
  const bool picks_one = op == Op::choice || op == Op::minimum || op == Op::maximum;
  return picks_one ? std::ranges::all_of(operands, is_from_fraction)
                   : std::ranges::any_of(operands, is_from_fraction);
}

/// Nothing if it may be any amount below 0.
std::optional<mpq_class> least_value(Term number) {
  const std::optional<Op> op = formulas::op_of(number);
  if (!op) return formulas::is_number(number) ? std::optional(formulas::to_mpq(number)) : std::nullopt;
  if (op == Op::count || op == Op::absolute) return 0;
  if (op == Op::value) return std::nullopt;
  const std::optional<mpq_class> a = least_value(number[op == Op::choice ? 1 : 0]);
  const std::optional<mpq_class> b = least_value(number.arguments().back());
  if (op == Op::maximum) return std::max(a, b);
  if (!a || !b) return std::nullopt;
  if (op == Op::add) return mpq_class(*a + *b);
  if (op == Op::multiply && *a >= 0 && *b >= 0) return mpq_class(*a * *b);
  return op == Op::choice || op == Op::minimum ? std::min(a, b) : std::nullopt;
}

DynamicEffect::Kind effect_for(Op op) {
  switch (op) {
    case Op::take: return DynamicEffect::Kind::take;
    case Op::give: return DynamicEffect::Kind::give;
    case Op::erase: return DynamicEffect::Kind::erase;
    case Op::ensure: return DynamicEffect::Kind::ensure;
    case Op::increase: return DynamicEffect::Kind::increase;
    case Op::scale: return DynamicEffect::Kind::scale;
    default: return DynamicEffect::Kind::assign;
  }
}

}  // namespace

DynamicsBuilder::DynamicsBuilder(const Problem& problem, const OpenFormulas& open, const Registers& registers,
                                 const absl::flat_hash_map<Term, FactId>& facts, const Budget& budget)
    : problem_(problem),
      open_(open),
      registers_(registers),
      facts_(facts),
      budget_(budget),
      algebra_(*problem.background) {
  gates_ = {{formulas::yes, Circuit::always}, {formulas::no, Circuit::never}};
  find_integral_registers();
}

void DynamicsBuilder::find_integral_registers() {
  for (std::size_t known = SIZE_MAX; std::exchange(known, fractional_.size()) != fractional_.size();) {
    for (const formulas::Outcome& outcome : polled(open_.outcomes, budget_))
      for (const formulas::Change& change : outcome.changes)
        if (formulas::is_update(change.kind) && !is_integral(change.amount))
          fractional_.insert(change.target);
  }
}

bool DynamicsBuilder::is_integral(Term number) const {
  const std::optional<Op> op = formulas::op_of(number);
  if (!op) return number.is_integer();
  if (op == Op::count || op == Op::quotient) return op == Op::count;
  if (op == Op::value) {
    const std::optional<Term> fact = registers_.initial_fact(number[0]);
    return fact && formulas::unwrapped((*fact)[number[1].as_small()]).is_integer() &&
           !fractional_.contains(number);
  }
  return std::ranges::all_of(number.arguments().subspan(op == Op::choice ? 1 : 0),
                             [&](Term operand) { return is_integral(operand); });
}

void DynamicsBuilder::add_action(const formulas::Outcome& outcome, const Action& schema,
                                 GroundAction& action) {
  std::vector<DynamicEffect> effects;
  for (const formulas::Change& change : outcome.changes) add_change(change, action, effects);
  std::erase_if(effects, [&](const DynamicEffect& effect) {
    return effect.kind == DynamicEffect::Kind::erase && std::ranges::count(action.sets, effect.target) != 0;
  });
  std::ranges::stable_sort(effects, {}, [](const DynamicEffect& effect) {
    return std::min(effect.kind, DynamicEffect::Kind::increase);
  });
  std::vector<Amount> least = std::exchange(action.needs, {});
  const Term guard = extract_literals(outcome.applies, [&](FactId fact, Count count) {
    count == 0 ? action.forbids.push_back(fact) : least.push_back({fact, count});
  });
  // What is needed comes on top of what is taken, and of several conditions on a fact the highest counts.
  std::ranges::sort(least,
                    [](Amount a, Amount b) { return std::tie(a.fact, b.count) < std::tie(b.fact, a.count); });
  least.erase(std::ranges::unique(least, {}, &Amount::fact).begin(), least.end());
  for (const auto [fact, count] : action.takes)
    if (const auto need = std::ranges::lower_bound(least, fact, {}, &Amount::fact);
        need != least.end() && need->fact == fact)
      need->count -= count;
  std::ranges::copy_if(least, std::back_inserter(action.needs), [](Amount need) { return need.count > 0; });
  dynamics_->guards.push_back(gate_of(guard));
  dynamics_->effects.push_back(effects);
  add_cost(outcome.cost, schema, action);
}

/// Calls `require` with a least count for each conjunct that is one, or with 0 for absence. Returns the rest.
Term DynamicsBuilder::extract_literals(Term condition, absl::FunctionRef<void(FactId, Count)> require) {
  std::vector<Term> rest;
  for (const Term part : is(Op::conjunction, condition) ? condition.arguments() : std::span(&condition, 1)) {
    if (is(Op::holds, part)) {
      require(facts_.at(part[0]), 1);
    } else if (is(Op::negation, part) && is(Op::holds, part[0])) {
      require(facts_.at(part[0][0]), 0);
    } else if (is(Op::less_equal, part) && part[0].is_small() && part[0].as_small() <= max_count &&
               is(Op::count, part[1])) {
      require(facts_.at(part[1][0]), part[0].as_small());
    } else {
      rest.push_back(part);
    }
  }
  return algebra_.connect(Op::conjunction, rest);
}

void DynamicsBuilder::add_change(const formulas::Change& change, GroundAction& action,
                                 std::vector<DynamicEffect>& effects) {
  const auto [kind, condition, target, amount] = change;
  if (formulas::is_update(kind))
    return effects.push_back({effect_for(kind), gate_of(condition), register_of(target), gate_of(amount)});
  // A fact that is never there cannot be erased, and a guard rules out taking it. So it does a negative
  // count.
  const auto fact = facts_.find(target);
  if (fact == facts_.end() || algebra_.compare(Op::less, amount, Term::small(0)) == formulas::yes) return;
  if (!is_integral(amount)) throw formulas::NeedsValue();
  if (!formulas::is_open(amount) && (!amount.is_small() || amount.as_small() > max_count))
    throw BeyondGround();
  if (condition != formulas::yes || formulas::is_open(amount))
    return effects.push_back({effect_for(kind), gate_of(condition), fact->second, gate_of(amount)});
  if (kind == Op::take || kind == Op::give) {
    (kind == Op::take ? action.takes : action.gives).push_back({fact->second, amount.as_small()});
  } else {
    (kind == Op::erase ? action.clears : action.sets).push_back(fact->second);
  }
}

void DynamicsBuilder::add_cost(Term cost, const Action& schema, GroundAction& action) {
  const bool is_fixed =
      cost.is_small() ? cost.as_small() >= 0 : !formulas::is_open(cost) && formulas::to_mpq(cost) >= 0;
  dynamics_->costs.push_back(is_fixed ? Dynamics::fixed_cost : gate_of(cost));
  const Term least = is_fixed ? cost : algebra_.number(std::max(least_value(cost).value_or(0), mpq_class(0)));
  if (algebra_.compare(Op::less, Term::small(max_action_cost), least) == formulas::yes && !problem_.is_plain)
    throw BeyondGround();
  action.cost = as_cost(problem_, least, schema.rule->span);
}

void DynamicsBuilder::add_to(GroundGoal& goal, Term condition) {
  const Term rest = extract_literals(condition, [&](FactId fact, Count count) {
    count == 0 ? goal.absent.push_back(fact) : goal.at_least.push_back({fact, count});
  });
  for (const Term part : is(Op::conjunction, rest) ? rest.arguments() : std::span(&rest, 1))
    if (part != formulas::yes) goal.conditions.push_back(gate_of(part));
}

std::shared_ptr<const Dynamics> DynamicsBuilder::finish() {
  dynamics_->constraint = gate_of(open_.constraint);
  // NOLINTNEXTLINE(modernize-loop-convert): a body may add atoms.
  for (std::size_t axiom = 0; axiom < atoms_.size(); ++axiom) {
    const formulas::Definition& definition = problem_.background->definition_of(atoms_[axiom]);
    const Gate body = gate_of(open_.definitions.at(atoms_[axiom]));
    dynamics_->axioms.push_back({body, definition.stratum, definition.is_recursive});
  }
  dynamics_->cost_scale = as_rational(1 / unrounded(problem_, 1));
  dynamics_->may_improve = problem_.improving_steps != ImprovingSteps::none;
  dynamics_->are_gains_free = problem_.improving_steps == ImprovingSteps::allowed;
  return is_needed_ ? dynamics_ : nullptr;
}

RegisterId DynamicsBuilder::register_of(Term value) {
  const auto [entry, is_new] = register_ids_.try_emplace(value, register_ids_.size());
  if (!is_new) return entry->second;
  const std::optional<Term> fact = registers_.initial_fact(value[0]);
  const Rational initial =
      fact ? as_rational(formulas::to_mpq(formulas::unwrapped((*fact)[value[1].as_small()])))
           : Rational::undefined();
  dynamics_->registers.push_back({initial, is_integral(value)});
  return entry->second;
}

Gate DynamicsBuilder::gate_of(Term formula) {
  is_needed_ |= formula != formulas::yes;
  if (const auto known = gates_.find(formula); known != gates_.end()) return known->second;
  budget_.check();
  const Gate gate = build(formula);
  return gates_[formula] = gate;
}

Gate DynamicsBuilder::build(Term formula) {
  Circuit& circuit = dynamics_->circuit;
  if (formula == formulas::undefined) return circuit.add(Rational::undefined());
  if (formulas::is_number(formula)) return circuit.add(as_rational(formulas::to_mpq(formula)));
  const GateKind kind = kind_of(formula);
  if (kind == GateKind::holds || kind == GateKind::count) return circuit.add(kind, {}, facts_.at(formula[0]));
  if (kind == GateKind::value) return circuit.add(kind, {}, register_of(formula));
  if (kind == GateKind::derived) {
    atoms_.push_back(formula[0]);
    return circuit.add(kind, {}, atoms_.size() - 1);
  }
  std::vector<Gate> operands;
  for (const Term operand : formula.arguments()) operands.push_back(gate_of(operand));
  return circuit.add(kind, operands);
}

GateKind DynamicsBuilder::kind_of(Term formula) const {
  // An object can be left only as a branch of an `if`.
  switch (formulas::op_of(formula).value_or(Op::universe)) {
    case Op::conjunction: return GateKind::conjunction;
    case Op::disjunction: return GateKind::disjunction;
    case Op::negation: return GateKind::negation;
    case Op::holds: return GateKind::holds;
    case Op::derived: return GateKind::derived;
    case Op::equal: return GateKind::equal;
    case Op::less: return GateKind::less;
    case Op::less_equal: return GateKind::less_equal;
    case Op::is_number: return GateKind::is_number;
    case Op::count: return GateKind::count;
    case Op::value: return GateKind::value;
    case Op::choice: return GateKind::choice;
    case Op::add: return GateKind::add;
    case Op::subtract: return GateKind::subtract;
    case Op::multiply: return GateKind::multiply;
    case Op::quotient: return GateKind::quotient;
    case Op::remainder: return GateKind::remainder;
    case Op::minimum: return GateKind::minimum;
    case Op::maximum: return GateKind::maximum;
    case Op::absolute: return GateKind::absolute;
    case Op::divide:
      if (is_from_fraction(formula)) return GateKind::divide;
      if (is_integral(formula)) return GateKind::floor_divide;
      [[fallthrough]];
    default: throw formulas::NeedsValue();
  }
}

}  // namespace retort::planner

#include "planner/translation/lowering.hpp"

#include <algorithm>

#include "planner/input/operations.hpp"

namespace retort::planner {
namespace {

/// A fact, and the variables of the quantifiers around it that may have any value there.
struct Necessary {
  const Formula* fact;
  std::vector<std::size_t> unbound;
};

/// Finds facts that are there wherever a condition has the given truth, or an effect does anything.
void find_necessary(const Formula& formula, bool truth, std::vector<std::size_t>& unbound,
                    std::vector<Necessary>& found) {
  const std::string& word = formula.operation;
  const auto look_in = [&](const Formula& part, bool wanted) {
    find_necessary(part, wanted, unbound, found);
  };
  if (formula.kind == Formula::Kind::fact && truth) found.push_back({&formula, unbound});
  if (word == "not") look_in(formula.operands[0], !truth);
  if (word == "when" || (word == "implies" && !truth)) {
    look_in(formula.operands[0], true);
    look_in(formula.operands[1], truth);
  }
  const bool is_each_necessary = formula.kind == Formula::Kind::logic || formula.operands.size() == 1;
  if (word == (truth ? "and" : "or") && is_each_necessary)
    for (const Formula& part : formula.operands) look_in(part, truth);
  if (formula.kind == Formula::Kind::quantifier && (word != "all") == truth) {
    unbound.push_back(formula.index);
    look_in(formula.operands[1], truth);
    unbound.pop_back();
  }
}

}  // namespace

Reaction Lowering::reaction(const Schema& action, Symbol label, const Rule& rule) {
  TermStore& terms = background_.program->terms;
  Reaction reaction{.rule = &rule,
                    .variables = {action.variables.begin(), action.variables.begin() + action.declared}};
  variables_ = action.variables;
  declared_ = action.declared;
  std::vector<Term> arguments;
  arguments.reserve(action.shown);
  for (std::size_t i = 0; i < action.shown; ++i) arguments.push_back(Term::variable(i));
  reaction.labels.push_back(terms.make(label, arguments));
  for (const FactPattern& binder : action.present) {
    arguments.clear();
    for (const Formula& argument : binder.arguments) {
      const bool is_wildcard = argument.kind == Formula::Kind::wildcard;
      arguments.push_back(is_wildcard ? Term::variable(reaction.variables.size()) : stored(argument));
      if (is_wildcard) reaction.variables.emplace_back("_");
    }
    reaction.present.push_back(terms.make(predicates_[binder.predicate], arguments));
  }
  hidden_ = reaction.variables.size() - declared_;
  for (const Formula& condition : action.conditions) {
    const std::optional<Term> simple = as_join_condition(condition);
    (simple ? reaction.conditions : reaction.guards).push_back(simple ? *simple : lower(condition));
  }
  for (const Formula& effect : action.effects) reaction.effects.push_back(lower(effect));
  return reaction;
}

Term Lowering::statement(const Formula& formula, std::span<const std::string> variables) {
  variables_ = variables;
  hidden_ = 0;
  return lower(formula);
}

/// A join tests `x != y` and `x == y` as soon as it can. They cannot fail, so their order does not matter.
std::optional<Term> Lowering::as_join_condition(const Formula& condition) const {
  const auto is_simple = [](const Formula& side) { return side.kind <= Formula::Kind::name; };
  if ((condition.operation != "==" && condition.operation != "!=") ||
      !std::ranges::all_of(condition.operands, is_simple))
    return std::nullopt;
  return background_.program->terms.make(
      builtin::primitive(condition.operation == "==" ? Primitive::equal : Primitive::unequal),
      {stored(condition.operands[0]), stored(condition.operands[1])});
}

/// A variable, or a name as a fact holds it.
Term Lowering::stored(const Formula& argument) const {
  if (argument.kind == Formula::Kind::variable) return variable(argument.index);
  const Term value = formulas::whole(values_[argument.index]);
  return value.is_integer() ? background_.program->terms.make(background_.number.value(), {value}) : value;
}

Term Lowering::lower(const Formula& formula) {
  using formulas::Op;
  switch (formula.kind) {
    case Formula::Kind::variable: return variable(formula.index);
    case Formula::Kind::name: return values_[formula.index];
    case Formula::Kind::wildcard: return formulas::wildcard;
    case Formula::Kind::fact: {
      const bool is_derived = description_.predicates[formula.index].role == Role::derived;
      return algebra_.make(is_derived ? Op::derived : Op::holds, {pattern(formula)});
    }
    case Formula::Kind::count: return algebra_.make(Op::count, {pattern(formula)});
    case Formula::Kind::value:
      return algebra_.make(Op::value, {pattern(formula), Term::small(std::ssize(formula.operands) - 1)});
    case Formula::Kind::quantifier: return quantifier(formula);
    case Formula::Kind::range:
      return algebra_.make(Op::range, {lower(formula.operands[0]), lower(formula.operands[1])});
    case Formula::Kind::universe: return algebra_.make(Op::universe, {});
    default: return connective(formula);
  }
}

Term Lowering::pattern(const Formula& fact) {
  std::vector<Term> arguments;
  arguments.reserve(fact.operands.size());
  for (const Formula& argument : fact.operands) arguments.push_back(lower(argument));
  return algebra_.element(predicates_[fact.index], arguments);
}

Term Lowering::connective(const Formula& formula) {
  using formulas::Op;
  if (formula.operation == "True" || formula.operation == "False")
    return Term::boolean(formula.operation == "True");
  const Op op = op_for(formula);
  std::vector<Term> operands;
  if (op == Op::subtract && formula.operands.size() == 1) operands.push_back(Term::small(0));
  for (const Formula& operand : formula.operands) {
    const bool is_target = op >= Op::need && op <= Op::assign && operands.empty();
    const Term part = is_target ? pattern(operand) : lower(operand);
    if (op <= Op::disjunction && formulas::is(op, part)) {
      operands.insert(operands.end(), part.arguments().begin(), part.arguments().end());
    } else {
      operands.push_back(part);
    }
  }
  return op <= Op::disjunction && operands.size() == 1 ? operands.front() : algebra_.make(op, operands);
}

Term Lowering::quantifier(const Formula& formula) {
  const Term binder = Term::small(std::ssize(background_.binders));
  background_.binders.push_back({variables_[formula.index], formula.span});
  const Term domain = lower(formula.operands[0]);
  return algebra_.make(op_for(formula), {variable(formula.index), binder, domain, lower(formula.operands[1]),
                                         witness(formula)});
}

/// Of the facts that the body needs, the one with the most arguments that are known.
Term Lowering::witness(const Formula& quantifier) {
  std::vector<std::size_t> unbound;
  std::vector<Necessary> found;
  find_necessary(quantifier.operands[1], quantifier.operation != "all", unbound, found);
  Term best = formulas::no;
  std::ptrdiff_t most_known = 0;
  for (const auto& [fact, inner] : found) {
    if (description_.predicates[fact->index].role == Role::derived) continue;
    std::vector<Term> arguments;
    for (const Formula& argument : fact->operands) {
      const bool is_known =
          argument.kind == Formula::Kind::name ||
          (argument.kind == Formula::Kind::variable && std::ranges::count(inner, argument.index) == 0);
      arguments.push_back(is_known ? lower(argument) : formulas::wildcard);
    }
    const std::ptrdiff_t known = std::ssize(arguments) - std::ranges::count(arguments, formulas::wildcard);
    if (std::ranges::count(arguments, variable(quantifier.index)) == 0 || known <= most_known) continue;
    most_known = known;
    best = algebra_.element(predicates_[fact->index], arguments);
  }
  return best;
}

}  // namespace retort::planner

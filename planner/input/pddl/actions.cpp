#include "planner/input/pddl/actions.hpp"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "planner/input/pddl/formulas.hpp"
#include "planner/input/pddl/unsupported.hpp"

namespace retort::planner {
namespace {

void refuse_if_unsupported_part(const Sexpression& keyword) {
  const std::string key = keyword.key();
  if (key == ":duration") refuse_unsupported(keyword, "time and durative actions");
  if (key == ":vars") refuse_unsupported(keyword, "variables beside the parameters");
  if (key == ":observe" || key == ":sense") refuse_unsupported(keyword, "sensing actions");
  if (key == ":agent") refuse_unsupported(keyword, "multiple agents");
  if (key == ":expansion" || key == ":task") refuse_unsupported(keyword, "task hierarchies");
}

class PddlActionReader {
 public:
  PddlActionReader(const Sexpression& action, Declarations& declarations)
      : text_(action), declarations_(declarations) {}

  Schema read() && {
    if (text_.operands().empty() || text_.items[1].word.starts_with(':'))
      refuse(text_.span, "an action needs a name");
    schema_.name = text_.items[1].expect_word("the action's name").word;
    schema_.span = text_.items[1].span;
    PddlFormulaReader formulas(declarations_, schema_.variables, schema_.name);
    const auto [parameters, precondition, effect] = parts();
    if (parameters != nullptr) declare_parameters(parameters->expect_list("the parameters"), formulas);
    if (precondition != nullptr) {
      for (Literal& literal : literals_of(formulas.condition(*precondition)))
        add_precondition(std::move(literal));
    }
    for (std::size_t i = 0; i < parameters_.size(); ++i)
      if (is_bound_[i] || !schema_.conditions.empty()) formulas.narrow(i);
    if (effect != nullptr) add_effect(formulas.effect(*effect));
    add_type_tests();
    return std::move(schema_);
  }

 private:
  /// A keyword that nothing follows counts as missing.
  std::array<const Sexpression*, 3> parts() const {
    const std::array<std::string, 3> keys = {":parameters", ":precondition", ":effect"};
    std::array<const Sexpression*, 3> found{};
    for (std::size_t at = 2; at < text_.items.size(); ++at) {
      const Sexpression& key = text_.items[at];
      refuse_if_unsupported_part(key);
      if (key.head().starts_with(':')) refuse(key.span, "a ')' is missing before this");
      if (key.is_list())
        refuse(key.span, "expected :parameters, :precondition or :effect; is an 'and' missing?");
      const std::size_t which = std::ranges::find(keys, key.key()) - keys.begin();
      if (which == keys.size()) {
        refuse(key.span, fmt::format("an action has no part '{}'{}", key.word, suggestion(key.key(), keys)));
      }
      if (found[which] != nullptr) refuse(key.span, fmt::format("this action has '{}' twice", key.word));
      if (at + 1 < text_.items.size() && !text_.items[at + 1].word.starts_with(':'))
        found[which] = &text_.items[++at];
    }
    return found;
  }

  void declare_parameters(const Sexpression& list, PddlFormulaReader& formulas) {
    parameters_ = read_parameters(list.items);
    for (const TypedName& parameter : parameters_) {
      formulas.declare(parameter, schema_.variables.size());
      schema_.variables.push_back(parameter.name->key());
    }
    schema_.shown = schema_.declared = schema_.variables.size();
    is_bound_.resize(schema_.shown);
  }

  void add_precondition(Literal literal) {
    Formula& formula = literal.formula;
    const Description& description = declarations_.description();
    if (is_equality(formula, description)) {
      formula.operation = literal.positive ? "==" : "!=";
      schema_.conditions.push_back(std::move(formula));
    } else if (formula.kind != Formula::Kind::fact ||
               description.predicates[formula.index].role == Role::derived) {
      schema_.conditions.push_back(std::move(literal).as_condition());
    } else if (literal.positive) {
      for (const Formula& part : formula.operands)
        if (part.kind == Formula::Kind::variable) is_bound_[part.index] = true;
      schema_.present.push_back(pattern(std::move(formula)));
    } else {
      schema_.forbids.push_back(pattern(std::move(formula)));
    }
  }

  void add_effect(Formula effect) {
    if (effect.operation == "and") {
      for (Formula& part : effect.operands) add_effect(std::move(part));
    } else if (effect.operation == "ensure" || effect.operation == "erase") {
      (effect.operation == "ensure" ? schema_.adds : schema_.deletes)
          .push_back(pattern(std::move(effect.operands[0])));
    } else {
      schema_.effects.push_back(std::move(effect));
    }
  }

  void add_type_tests() {
    for (std::size_t i = 0; i < parameters_.size(); ++i) {
      const Span span = parameters_[i].name->span;
      if (const auto test = declarations_.type_test(parameters_[i], !is_bound_[i])) {
        schema_.present.push_back({*test, {Formula::variable(i, span)}, 1, span});
      }
    }
  }

  FactPattern pattern(Formula fact) {
    if (++facts_ > most_facts_in_action)
      refuse(fact.span, fmt::format("an action may mention at most {} facts", most_facts_in_action));
    return {fact.index, std::move(fact.operands), 1, fact.span};
  }

  const Sexpression& text_;
  Declarations& declarations_;
  Schema schema_;
  std::vector<TypedName> parameters_;
  std::vector<bool> is_bound_;  // By parameter: whether a fact that must be there mentions it.
  std::size_t facts_ = 0;
};

/// The head `(above ?x ?y - block)` as the atom `(above ?x ?y)`.
PredicateId predicate_of_head(const Sexpression& rule, Declarations& declarations) {
  rule.expect_operands(2);
  const Sexpression& head = rule.items[1].expect_list("a predicate");
  Sexpression atom{.items = {head.symbol()}, .span = head.span};
  for (const TypedName& parameter : read_typed_list(head.operands())) atom.items.push_back(*parameter.name);
  return declarations.predicate(atom);
}

}  // namespace

Schema read_pddl_action(const Sexpression& action, Declarations& declarations) {
  return PddlActionReader(action, declarations).read();
}

void declare_pddl_derived(const Sexpression& rule, Declarations& declarations) {
  const PredicateId id = predicate_of_head(rule, declarations);
  Description& description = declarations.description();
  if (std::exchange(description.predicates[id].role, Role::derived) == Role::derived) return;
  const Span span = rule.items[1].span;
  const std::vector<std::string> variables(description.predicates[id].arity, "?x");
  description.derived.push_back(
      {{Formula::apply(Formula::Kind::logic, "or", {}, span), variables, span}, id});
}

void read_pddl_derived(const Sexpression& rule, Declarations& declarations) {
  const PredicateId id = predicate_of_head(rule, declarations);
  const Sexpression& head = rule.items[1];
  DerivedPredicate& derived =
      *std::ranges::find(declarations.description().derived, id, &DerivedPredicate::predicate);
  PddlFormulaReader formulas(declarations, derived.variables, std::string(head.symbol().word));
  Formula body = Formula::apply(Formula::Kind::logic, "and", {}, head.span);
  std::set<std::string> names;
  std::size_t position = 0;
  for (const TypedName& parameter : read_typed_list(head.operands())) {
    const Sexpression& name = parameter.name->expect_word("a parameter");
    const Formula argument = Formula::variable(position++, name.span);
    if (name.is_variable() && names.insert(name.key()).second) {
      formulas.declare(parameter, argument.index);
      derived.variables[argument.index] = name.key();
    } else {
      body.operands.push_back(
          operation(Formula::Kind::comparison, "==", name.span, argument, formulas.argument(name)));
    }
    if (const auto type = declarations.type_test(parameter, false))
      body.operands.push_back(Formula::about(Formula::Kind::fact, *type, {argument}, name.span));
  }
  body.operands.push_back(formulas.condition(rule.items[2]));
  derived.condition.operands.push_back(std::move(body));
}

}  // namespace retort::planner

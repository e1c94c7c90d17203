// A planning problem as its files state it. Both readers make one, and `translate` turns it into a program.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <gmpxx.h>

#include "engine/base/source/source.hpp"
#include "planner/base/quantities.hpp"

namespace retort::planner {

/// How many different facts, and how many variables, one action may mention. Its rule nests about twice as
/// deep.
constexpr std::size_t most_facts_in_action = 900;

/// Each is a function in the rules, inside those of the quantifiers around it.
constexpr std::size_t deepest_quantifiers = 100;

/// How facts and steps are written: `stack(a, b)` or `(stack a b)`.
enum class Notation : std::uint8_t { yaml, pddl };

using NameId = std::uint32_t;
using PredicateId = std::uint32_t;

/// An object or a number.
struct Name {
  /// Of a number. Such a one makes a division exact, even if it is whole, as `2.0` is.
  bool is_fraction() const { return is_number && text.find_first_not_of("-0123456789") != text.npos; }

  std::string text;  ///< A number is a decimal, or two integers with a `/` between them.
  bool is_number = false;
  Span span;
  bool needs_quotes = false;  ///< In YAML: it would otherwise be read as something else.
};

enum class Role : std::uint8_t {
  fact,
  type,      ///< Holds of the objects of a type, or the extent of a derived fact, and never changes.
  function,  ///< One of PDDL's, with its value as a last argument.
  derived,   ///< In no situation: it holds where its definition does.
};

struct Predicate {
  std::string name;
  std::size_t arity = 0;
  Role role = Role::fact;
  Span span;
};

struct Fact {
  PredicateId predicate;
  std::vector<NameId> arguments;
  Count count = 1;
  Span span;
};

/// A value, a condition or an effect. `theories/reactions/formulas/formula.hpp` says what each operation
/// means.
struct Formula {
  enum class Kind : std::uint8_t {
    variable,
    name,
    arithmetic,  ///< `+ - * / %`, `min`, `max`, `abs`, and PDDL's `quotient`.
    comparison,
    logic,   ///< `and`, `or`, `not`, `implies`, `isNumber`, and with no operands `True` and `False`.
    choice,  ///< `if`.
    // A plain description has none of the rest.
    wildcard,
    fact,   ///< These three have a predicate, and its arguments as operands. This one is also a condition.
    count,  ///< Of the copies that fit.
    value,  ///< Of a function. The last argument is a wildcard.
    quantifier,  ///< `all`, `some`, or for an effect `each`. It has a variable, a domain and a body.
    range,       ///< A domain, as are the next and the `fact` of a type.
    universe,
    /// `need`, `take`, `give`, `erase`, `ensure`, `increase`, `scale` and `assign`, of a fact and an amount;
    /// `charge` and `worsen`; `when`; `and`.
    effect,
  };

  static Formula variable(std::size_t index, Span span) {
    return {Kind::variable, static_cast<std::uint32_t>(index), {}, {}, span};
  }
  static Formula name(NameId name, Span span) { return {Kind::name, name, {}, {}, span}; }
  static Formula apply(Kind kind, std::string operation, std::vector<Formula> operands, Span span) {
    return {kind, 0, std::move(operation), std::move(operands), span};
  }

  static Formula about(Kind kind, PredicateId predicate, std::vector<Formula> arguments, Span span) {
    return {kind, predicate, {}, std::move(arguments), span};
  }
  static Formula quantify(std::string operation, std::size_t variable, Formula domain, Formula body,
                          Span span);

  bool has_predicate() const { return kind == Kind::fact || kind == Kind::count || kind == Kind::value; }
  bool is_variable(std::size_t which) const { return kind == Kind::variable && index == which; }

  Kind kind;
  std::uint32_t index;    ///< Of a variable, a name or a predicate.
  std::string operation;  ///< As ACRWL spells it.
  std::vector<Formula> operands;
  Span span;
};

/// Moves its operands in, which an initializer list would copy.
template <typename... Operands>
Formula operation(Formula::Kind kind, std::string spelling, Span span, Operands... operands) {
  Formula formula = Formula::apply(kind, std::move(spelling), {}, span);
  (formula.operands.push_back(std::move(operands)), ...);
  return formula;
}

/// Visits the formula and then its parts. The readers have bounded its depth, so a walk may recurse.
template <typename AnyFormula, typename Visitor>
void walk_formula(AnyFormula& formula, const Visitor& visit) {
  visit(formula);
  for (AnyFormula& operand : formula.operands) walk_formula(operand, visit);
}

struct FactPattern {
  PredicateId predicate;
  std::vector<Formula> arguments;
  Count count = 1;
  Span span;
};

/// An action. Each declared variable is an argument in `takes`, `needs` or `present`.
struct Schema {
  std::string name;
  Span span;
  std::vector<std::string> variables;
  std::size_t shown = 0;     ///< How many of the variables, from the first, a step shows.
  std::size_t declared = 0;  ///< How many a step has values for. The rest are those of quantifiers.

  std::vector<FactPattern> takes;
  std::vector<FactPattern> needs;    ///< Beside those taken.
  std::vector<FactPattern> present;  ///< One fact may serve several of these.
  std::vector<FactPattern> forbids;
  std::vector<Formula> conditions;

  std::vector<FactPattern> gives;
  std::vector<FactPattern> deletes;  ///< These two treat the situation as a set; the deletes come first.
  std::vector<FactPattern> adds;
  std::vector<Formula> effects;  ///< Those that the lists above cannot state.
  /// Beside what `effects` charge. Either every action has one, or each costs 1.
  std::optional<Formula> cost;
};

/// A condition outside the actions.
struct Statement {
  Formula condition;
  std::vector<std::string> variables;
  Span span;
};

/// The first variables of its statement are the predicate's arguments.
struct DerivedPredicate : Statement {
  PredicateId predicate;
};

/// PDDL's `:metric`, for the sake of its final value. The actions' costs say how each step changes it.
struct Metric {
  Formula start;
  bool is_maximised = false;
};

struct Description {
  NameId add_name(Name name);
  PredicateId add_predicate(Predicate predicate);
  /// A formula for a number that a reader has worked out.
  Formula number(std::string text, Span span);
  mpq_class value_of(NameId number) const;

  Notation notation = Notation::yaml;
  std::string title;
  std::vector<Name> names;  ///< A number may stand here more than once.
  std::vector<Predicate> predicates;
  std::vector<Schema> actions;
  std::vector<Fact> initial;
  std::vector<Fact> goal;  ///< A count of 0 asks for the fact to be absent.
  std::vector<Statement> goal_conditions;
  Span goal_span;
  std::vector<Statement> constraints;  ///< They hold in each situation of a plan.
  std::vector<DerivedPredicate> derived;
  std::optional<Metric> metric;
  bool may_improve = false;  ///< A step may cost less than nothing.
  /// Set by `make_plain`: the actions are flat lists over integers, and no condition stands outside them.
  bool is_plain = false;
  bool exact = false;
  /// The costs of a plain problem are whole numbers of this decimal place: with 2, a cost of 150 stands
  /// for 1.5.
  int cost_decimals = 0;
  /// The actions are those of the built-in domain, and no others.
  bool is_blocksworld = false;
};

}  // namespace retort::planner

// A planning problem as its files state it. Both readers make one, and `translate` turns it into a program.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/source/source.hpp"
#include "planner/base/quantities.hpp"

namespace retort::planner {

/// How many different facts, and how many variables, one action may mention. Its rule nests about twice as
/// deep.
constexpr std::size_t most_facts_in_action = 900;

/// How facts and steps are written: `stack(a, b)` or `(stack a b)`.
enum class Notation : std::uint8_t { yaml, pddl };

using NameId = std::uint32_t;
using PredicateId = std::uint32_t;

/// An object or an integer.
struct Name {
  std::string text;
  bool is_integer = false;
  Span span;
};

/// Readers state types and PDDL's cost functions as facts that never change.
enum class Role : std::uint8_t { fact, type, cost };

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

struct Formula {
  enum class Kind : std::uint8_t {
    variable,
    name,
    arithmetic,  ///< `+ - * / %`, `min`, `max`, `abs`.
    comparison,
    logic,   ///< `and`, `or`, `not`, and with no operands `True` and `False`.
    choice,  ///< `if`.
  };

  static Formula variable(std::size_t index, Span span) {
    return {Kind::variable, static_cast<std::uint32_t>(index), {}, {}, span};
  }
  static Formula name(NameId name, Span span) { return {Kind::name, name, {}, {}, span}; }
  static Formula apply(Kind kind, std::string operation, std::vector<Formula> operands, Span span) {
    return {kind, 0, std::move(operation), std::move(operands), span};
  }

  bool is_variable(std::size_t which) const { return kind == Kind::variable && index == which; }

  Kind kind;
  std::uint32_t index;    ///< Of a variable or a name.
  std::string operation;  ///< As ACRWL spells it.
  std::vector<Formula> operands;
  Span span;
};

struct FactPattern {
  PredicateId predicate;
  std::vector<Formula> arguments;
  Count count = 1;
  Span span;
};

/// An action. Each variable stands in `takes`, `needs` or `present`, whose arguments are variables and names.
struct Schema {
  std::string name;
  Span span;
  std::vector<std::string> variables;
  std::size_t shown = 0;  ///< How many of the variables, from the first, a step shows.

  std::vector<FactPattern> takes;
  std::vector<FactPattern> needs;    ///< Beside those taken.
  std::vector<FactPattern> present;  ///< One fact may serve several of these.
  std::vector<FactPattern> forbids;
  std::vector<Formula> conditions;

  std::vector<FactPattern> gives;
  std::vector<FactPattern> deletes;  ///< These two treat the situation as a set; the deletes come first.
  std::vector<FactPattern> adds;
  std::optional<Formula> cost;  ///< Either every action has one, or each costs 1.
};

struct Description {
  NameId add_name(Name name);
  PredicateId add_predicate(Predicate predicate);
  /// A formula for a number that a reader has worked out.
  Formula integer(std::string digits, Span span);

  Notation notation = Notation::yaml;
  std::string title;
  std::vector<Name> names;  ///< An integer may stand here more than once.
  std::vector<Predicate> predicates;
  std::vector<Schema> actions;
  std::vector<Fact> initial;
  std::vector<Fact> goal;  ///< A count of 0 asks for the fact to be absent.
  Span goal_span;
  bool exact = false;
  /// Costs are whole numbers of this decimal place: with 2, a cost of 150 stands for 1.5.
  int cost_decimals = 0;
  /// The actions are those of the built-in domain, and no others.
  bool is_blocksworld = false;
};

}  // namespace retort::planner

// PDDL's conditions, numeric expressions and effects.
#pragma once

#include "planner/input/pddl/declarations.hpp"

namespace retort::planner {

class PddlFormulaReader {
 public:
  /// `owner` names the action or the derived predicate in messages, and is empty outside them.
  PddlFormulaReader(Declarations& declarations, std::vector<std::string>& variables, std::string owner = {})
      : declarations_(declarations), variables_(variables), owner_(std::move(owner)) {}

  /// Brings a parameter into scope, as that one of the variables.
  void declare(const TypedName& parameter, std::size_t variable);
  /// Says that a precondition may have narrowed the variable's type.
  void narrow(std::size_t variable);

  Formula condition(const Sexpression& formula);
  Formula number(const Sexpression& term);
  Formula effect(const Sexpression& formula);
  /// A variable or an object.
  Formula argument(const Sexpression& term);

 private:
  struct Variable {
    std::string name;
    std::size_t index;
    TypeUnion types;
    bool is_narrowed = false;
  };
  using Reading = Formula (PddlFormulaReader::*)(const Sexpression&);

  Formula connect(Formula::Kind kind, std::string spelling, const Sexpression& list, Reading operand);
  Formula comparison(const Sexpression& formula);
  Formula quantified(const std::string& quantifier, const Sexpression& formula, Reading body);
  Formula combine(const std::string& spelling, std::span<const Sexpression> terms, Span span);
  Formula update(const Sexpression& formula);
  Formula change(const Sexpression& atom, bool is_added);
  Formula atom(const Sexpression& formula, bool is_added = false);
  Formula fluent(const Sexpression& term);
  Formula applied(Formula::Kind kind, PredicateId predicate, const Sexpression& list, bool is_added);
  const Variable& variable(const Sexpression& name) const;

  Declarations& declarations_;
  std::vector<std::string>& variables_;
  const std::string owner_;
  std::vector<Variable> in_scope_;
  std::size_t quantified_ = 0;
  std::size_t guards_ = 0;  // How many `when`s are around the effect that is being read.
};

/// A conjunct of a condition, or its negation.
struct Literal {
  Formula formula;
  bool positive;

  Formula as_condition() &&;
};

/// Takes a condition apart as far as it is a conjunction.
std::vector<Literal> literals_of(Formula condition);

/// Whether it is `(= a b)` between objects.
bool is_equality(const Formula& formula, const Description& description);

/// Refuses a list whose items are not distinct variables.
std::vector<TypedName> read_parameters(std::span<const Sexpression> items);

}  // namespace retort::planner

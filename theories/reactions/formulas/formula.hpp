// The conditions and effects of reactions that read a whole multiset, as trees.
//
// A *formula* is a term whose heads are the operations below. They are in no program's signature, so only an
// `Interpreter` evaluates them. Its leaves are values, variables, and *patterns*: constructors of elements,
// whose arguments are formulas or `wildcard`.
#pragma once

#include <optional>

#include "engine/language/terms/term.hpp"

namespace retort::formulas {

enum class Op : std::uint8_t {
  // Conditions.
  conjunction,  ///< Of any number of conditions, from left to right, as is the next.
  disjunction,
  negation,
  implication,
  equal,
  unequal,
  less,
  less_equal,
  greater,
  greater_equal,
  is_number,
  holds,    ///< Some element fits the pattern.
  derived,  ///< The atom follows from its `Definition`.
  for_all,  ///< The operands of these two, and of `for_each`, are those of a `Quantifier`.
  exists,

  choice,  ///< `if`, between conditions or between values.

  // Numbers. An operand that is no number makes the result `undefined`, and a comparison with that is false.
  add,
  subtract,
  multiply,
  divide,  ///< Rounds down between integers. By zero it is an error, as is the next.
  remainder,
  quotient,  ///< Exact. By zero it is `undefined`.
  minimum,
  maximum,
  absolute,
  count,  ///< Of the copies that fit the pattern.
  /// Of a pattern and a position: that argument of the one element that fits, or `undefined`. A third operand
  /// `yes` promises that there is such an element.
  value,

  // What a quantifier ranges over, unless it is the `holds` of a type.
  range,     ///< The integers from one operand to the other.
  universe,  ///< Every argument of an element.

  // Effects. All of a firing's read the multiset as it was before. A `conjunction` lists several.
  need,  ///< These three have a pattern and a count. What is needed and taken adds up, and must be there.
  take,
  give,
  erase,  ///< These two treat the multiset as a set, and `ensure` wins.
  ensure,
  increase,  ///< These three have a pattern whose last argument is a `wildcard`, and change the number there.
  scale,
  assign,
  charge,  ///< Adds to the firing's cost.
  worsen,  ///< Adds as much as the firing raises its operand.
  when,    ///< A condition, and an effect.
  for_each,
};

/// Above the symbols of any program.
constexpr std::uint32_t first_operation = 1 << 29;

constexpr Symbol symbol_of(Op op) {
  return {first_operation + static_cast<std::uint32_t>(op), Symbol::Kind::primitive};
}

/// Nothing for a leaf.
inline std::optional<Op> op_of(Term formula) {
  if (!formula.is_application() || formula.symbol().index() < first_operation) return std::nullopt;
  return static_cast<Op>(formula.symbol().index() - first_operation);
}

inline bool is(Op op, Term formula) {
  return formula.has_head(symbol_of(op));
}

constexpr Term yes = Term::boolean(true);
constexpr Term no = Term::boolean(false);
constexpr Term wildcard = Term::constant(builtin::nil);
constexpr Term undefined = Term::constant(builtin::set_nil);

/// The operands of `for_all`, `exists` and `for_each`.
struct Quantifier {
  explicit Quantifier(Term formula)
      : variable(formula[0]),
        binder(formula[1].as_small()),
        domain(formula[2]),
        body(formula[3]),
        witness(formula[4]) {}

  Term variable;
  std::size_t binder;  ///< Its place in `Background::binders`.
  Term domain;
  Term body;
  /// A pattern with the variable in it, or `no`. A value for which no element fits makes no difference: the
  /// body of an `exists` is then false, that of a `for_all` true, and that of a `for_each` does nothing.
  Term witness;
};

}  // namespace retort::formulas

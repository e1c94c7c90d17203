// Applies operations to operands that are values or else *open*: formulas about a multiset that is not known.
// On values this is the meaning of each operation. On open operands it gives a simpler formula with the same
// meaning, in which the only comparisons are `equal`, `less` and `less_equal`.
#pragma once

#include "theories/reactions/formulas/background.hpp"
#include "theories/reactions/formulas/numbers.hpp"

namespace retort::formulas {

inline bool is_open(Term operand) {
  return !operand.is_value();
}

class Algebra {
 public:
  explicit Algebra(const Background& background)
      : background_(background), terms_(background.program->terms) {}

  /// As it is written.
  Term make(Op op, std::span<const Term> operands) const { return terms_.make(symbol_of(op), operands); }
  Term make(Op op, std::initializer_list<Term> operands) const { return make(op, std::span(operands)); }

  /// A `conjunction` or a `disjunction`.
  Term connect(Op op, std::span<const Term> conditions) const;
  Term both(Term a, Term b) const { return connect(Op::conjunction, std::array{a, b}); }
  Term either(Term a, Term b) const { return connect(Op::disjunction, std::array{a, b}); }
  Term negate(Term condition) const;
  Term imply(Term premise, Term conclusion) const { return either(negate(premise), conclusion); }
  Term choose(Term condition, Term then, Term otherwise) const;
  Term compare(Op op, Term a, Term b) const;
  Term is_number(Term operand) const;

  /// An operation from `add` to `maximum`. Throws a runtime `Error` with no position if that fails.
  Term calculate(Op op, Term a, Term b) const;
  Term absolute(Term a) const;
  /// Nests only as deep as the logarithm of their number.
  Term sum(std::span<const Term> numbers) const;

  /// An integer if it is whole.
  Term number(const mpq_class& x) const;
  Term fraction(const mpq_class& x) const;

  /// The element with these arguments, each in the form that its place asks for.
  Term element(Symbol constructor, std::span<Term> arguments) const;
  Term with_argument(Term element, std::size_t position, Term argument) const;

 private:
  Term compare_open(Op op, Term a, Term b) const;
  Term at_least(Term count, Term least) const;
  Term calculate_exactly(Op op, Term a, Term b) const;

  const Background& background_;
  TermStore& terms_;
};

/// A whole fraction as the integer that it is.
inline Term whole(Term value) {
  return is_fraction(value) && value[1] == Term::small(1) ? value[0] : value;
}

}  // namespace retort::formulas

// The two parts of a reaction that are more than one expression, as they lie in its terms.
#pragma once

#include <vector>

#include "engine/language/terms/store.hpp"

namespace retort {

/// An item of `Reaction::forbidden`. A variable that nothing else binds is local to it.
struct Absence {
  Absence(Term forbidden, std::vector<Term> where) : pattern(forbidden), conditions(std::move(where)) {}
  explicit Absence(Term item);
  Term term(TermStore& terms) const;

  Term pattern;
  std::vector<Term> conditions;  ///< An element counts only if these hold, in order.
};

/// An item of `Reaction::batches` or `Reaction::derived`: `count` copies of the element, for each value of
/// the ranges' variables. Its expressions call no function, and the count is never negative.
struct Batch {
  struct Range {
    Term variable;
    Term first;
    Term last;
  };

  Batch(Term each, Term copies, std::vector<Range> over)
      : element(each), count(copies), ranges(std::move(over)) {}
  explicit Batch(Term item);
  Term term(TermStore& terms) const;

  Term element;
  Term count;
  std::vector<Range> ranges;  ///< The first changes most slowly. No end uses the variable of a range.
};

/// Throws the runtime error for a count that does not fit in 63 bits.
[[noreturn]] void fail_on_count();
/// Throws the same for the end of a range, unless it is a small integer.
std::int64_t end_of_range(Term end);

}  // namespace retort

// Finds the calls that only count out a multiset, as `toMset(range(1, n))` does. An engine takes such a
// range, or so many copies, as a whole, and the elements are never made one by one.
#pragma once

#include <functional>
#include <optional>

#include "engine/language/program/program.hpp"

namespace retort::loops {

/// An element for each integer from `first + first_offset` to `last + last_offset`, and then those of a rest.
struct Series {
  Term shape;  ///< As in a `Range`; or a value, for copies of it.
  Term first;
  Term last;
  std::int64_t first_offset = 0;
  std::int64_t last_offset = 0;
  Term rest;  ///< An expression.
  /// The call again, with other expressions for those three.
  std::function<Term(Term first, Term last, Term rest)> rebuild;
};

std::optional<Series> as_series(const Program& program, Term expression);

}  // namespace retort::loops

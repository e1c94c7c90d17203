// How a pattern gets its element from a multiset. Each engine offers `Elements`; a strategy picks among them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "engine/language/terms/term.hpp"

namespace retort {

/// The elements that one pattern may take, in a row, repeats included.
class Elements {
 public:
  virtual ~Elements() = default;

  virtual std::size_t size() const = 0;
  /// The element, if it is known without evaluating anything.
  virtual std::optional<Term> value(std::size_t position) = 0;
  /// Applies the multiset axiom: exchanges the elements at `position` and `position + 1`. An engine may put
  /// the row back in its first order between two calls of the strategy.
  virtual void swap(std::size_t position) = 0;
  /// The first position from `from` on whose element is not known to equal an earlier one; else `size()`.
  virtual std::size_t next_distinct(std::size_t from) = 0;
  /// As `next_distinct`, but also passes over elements without the pattern's constructor and bound arguments.
  virtual std::size_t next_indexed(std::size_t from) = 0;
};

/// Shared among threads, so it keeps no state of its own.
class MutationStrategy {
 public:
  virtual ~MutationStrategy() = default;

  /// The position of the next element to try, or nothing when all that could match have been offered.
  /// `cursor` is 0 at the first call for a pattern, and then whatever the last call left in it.
  virtual std::optional<std::size_t> next(Elements& elements, std::size_t& cursor) const = 0;
  /// Whether the engine should match the most selective pattern first, rather than as written.
  virtual bool orders_patterns() const { return false; }
};

/// Counts of work that do not depend on the machine.
struct MutationCounters {
  std::uint64_t mutations = 0;   ///< Elements offered to a pattern, and swaps made to offer them.
  std::uint64_t matches = 0;     ///< Times that all of a rule's element patterns were filled.
  std::uint64_t duplicates = 0;  ///< Equal elements, answers or states that were dropped.

  MutationCounters& operator+=(const MutationCounters& more) {
    mutations += more.mutations;
    matches += more.matches;
    duplicates += more.duplicates;
    return *this;
  }
};

}  // namespace retort

// What a search has done, for `--stats`.
#pragma once

#include <cstdint>

namespace retort::planner {

struct SearchCounters {
  std::uint64_t states = 0;      ///< Distinct states stored.
  std::uint64_t expanded = 0;    ///< Each is a step of the budget.
  std::uint64_t generated = 0;   ///< Successors, with repeats.
  std::uint64_t evaluated = 0;   ///< States given to a heuristic.
  std::uint64_t duplicates = 0;  ///< Successors that were stored already.

  SearchCounters& operator+=(const SearchCounters& more) {
    states += more.states;
    expanded += more.expanded;
    generated += more.generated;
    evaluated += more.evaluated;
    duplicates += more.duplicates;
    return *this;
  }
};

}  // namespace retort::planner

// The firings that a stage allows, found by trying every element in every pattern.
#pragma once

#include "tests/gamma/reference/sketch.hpp"

namespace retort::gamma::reference {

struct Move {
  const Rule* rule;
  int priority;  ///< In quarters.
  Multiset replaced;
  Multiset kept;
  std::vector<Element> given;
  Multiset added;
};

/// Those of the least priority. One may occur several times.
std::vector<Move> moves_in(const std::vector<Rule>& stage, const Multiset& multiset);
Multiset after(Multiset multiset, const Move& move);

/// What `output` keeps.
Multiset printed(const Sketch& sketch, Multiset multiset);

inline long count_in(const Multiset& multiset, const Element& element) {
  const auto found = multiset.find(element);
  return found == multiset.end() ? 0 : found->second;
}

}  // namespace retort::gamma::reference

// The facts that grounding has met, with their numbers, and those that it has reached by predicate.
#pragma once

#include "engine/base/containers/large_map.hpp"
#include "planner/grounding/relation.hpp"
#include "planner/lifted/problem.hpp"

namespace retort::planner {

struct FactEntry {
  Term fact;
  Count initial = 0;
  bool is_reached = false;  ///< Otherwise an action only asks for it, forbids it or deletes it.

  /// Where all that was reached holds at once, with any number of copies of what can change.
  Count relaxed_count(const Problem& problem) const {
    return !is_reached ? 0 : problem.is_changing(fact.symbol()) ? max_count : initial;
  }
};

/// By `Symbol::index`.
using Relations = std::vector<Relation>;

struct FactTable {
  explicit FactTable(const Problem& problem) : relations(problem.changing.size()) {}

  FactId number(Term fact) {
    if (const FactId* known = ids.find(fact)) return *known;
    ids.insert(fact, entries.size());
    entries.push_back({fact});
    return entries.size() - 1;
  }

  std::vector<FactEntry> entries;  ///< By `FactId`.
  LargeMap<Term, FactId> ids;
  Relations relations;  ///< A fact joins its relation some time after it is reached.
};

}  // namespace retort::planner

// The walks over a problem that the warnings share.
#pragma once

#include <initializer_list>
#include <vector>

#include "planner/input/description.hpp"

namespace retort::planner {

using PatternLists = std::initializer_list<const std::vector<FactPattern>*>;

/// Visits each name in the formula.
template <typename Visitor>
void walk_names(const Formula& formula, const Visitor& visit) {
  walk_formula(formula, [&](const Formula& part) {
    if (part.kind == Formula::Kind::name) visit(part);
  });
}

/// Visits each argument of the patterns, with its predicate and position.
template <typename Visitor>
void walk_arguments(PatternLists lists, const Visitor& visit) {
  for (const std::vector<FactPattern>* patterns : lists) {
    for (const FactPattern& pattern : *patterns) {
      for (std::size_t i = 0; i < pattern.arguments.size(); ++i)
        visit(pattern.arguments[i], pattern.predicate, i);
    }
  }
}

/// Which predicates some fact of `initial` or `gives` has, and which ones a pattern or the goal asks for.
struct PredicateUses {
  explicit PredicateUses(const Description& description);

  std::vector<bool> is_given;
  std::vector<bool> is_asked;
};

/// For the warnings, which look at flat lists: each fact in a formula is also listed under `needs` or
/// `gives`, and each statement is also an action.
Description flattened(const Description& description);

}  // namespace retort::planner

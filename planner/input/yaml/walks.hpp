// The walks over a problem that the warnings share. The parser has bounded a formula's depth, so they may
// recurse.
#pragma once

#include <initializer_list>
#include <vector>

#include "planner/input/description.hpp"

namespace retort::planner {

using PatternLists = std::initializer_list<const std::vector<FactPattern>*>;

/// Visits the formula and then its parts.
template <typename Visitor>
void walk_formula(const Formula& formula, const Visitor& visit) {
  visit(formula);
  for (const Formula& operand : formula.operands) walk_formula(operand, visit);
}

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

}  // namespace retort::planner

#include "planner/input/yaml/walks.hpp"

namespace retort::planner {

PredicateUses::PredicateUses(const Description& description)
    : is_given(description.predicates.size()), is_asked(description.predicates.size()) {
  for (const Fact& fact : description.initial) is_given[fact.predicate] = true;
  for (const Fact& fact : description.goal) is_asked[fact.predicate] = true;
  for (const Schema& action : description.actions) {
    for (const FactPattern& pattern : action.gives) is_given[pattern.predicate] = true;
    for (const auto* patterns : {&action.takes, &action.needs, &action.forbids}) {
      for (const FactPattern& pattern : *patterns) is_asked[pattern.predicate] = true;
    }
  }
}

}  // namespace retort::planner

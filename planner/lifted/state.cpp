#include "planner/lifted/state.hpp"

#include <algorithm>
#include <memory>

namespace retort::planner {

LiftedState state_of(const Problem& problem, std::span<const Copies> situation) {
  LiftedState state;
  std::ranges::copy_if(situation, std::back_inserter(state),
                       [&](Copies copies) { return problem.is_changing(copies.fact.symbol()); });
  std::ranges::sort(state, precedes_in_state, &Copies::fact);
  return state;
}

LiftedState state_after(LiftedStateView state, const Step& step) {
  LiftedState next;
  next.reserve(state.size() + step.gives.size());
  next.assign(state.begin(), state.end());
  for (const auto [fact, count] : step.takes) {
    const auto place = std::ranges::find(next, fact, &Copies::fact);
    place->count -= count;
    if (place->count == 0) next.erase(place);
  }
  for (const auto [fact, count] : step.gives) {
    const auto place = std::ranges::lower_bound(next, fact, precedes_in_state, &Copies::fact);
    if (place != next.end() && place->fact == fact) {
      place->count += count;
    } else {
      next.insert(place, {fact, count});
    }
  }
  return next;
}

Count count_in(LiftedStateView state, Term fact) {
  const auto place = std::ranges::lower_bound(state, fact, precedes_in_state, &Copies::fact);
  return place != state.end() && place->fact == fact ? place->count : 0;
}

bool RuleStateTable::Key::operator==(const Key& other) const {
  return hash == other.hash && std::ranges::equal(*state, *other.state);
}

std::pair<std::size_t, bool> RuleStateTable::add(LiftedStateView state) {
  std::size_t hash = 0;
  for (const auto [fact, count] : state) hash = Term::mix(Term::mix(hash ^ fact.word()) + count);
  auto& part = parts_[(hash >> 48) % parts_.size()];
  if (const auto known = part.find({hash, &state, 0}); known != part.end()) return {known->number, false};
  Copies* const copy = std::pmr::polymorphic_allocator<Copies>(&memory_).allocate(state.size());
  std::uninitialized_copy(state.begin(), state.end(), copy);
  states_.emplace_back(copy, state.size());
  part.insert({hash, &states_.back(), states_.size() - 1});
  return {states_.size() - 1, true};
}

}  // namespace retort::planner

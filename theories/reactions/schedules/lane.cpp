#include "theories/reactions/schedules/lane.hpp"

#include "theories/reactions/priorities.hpp"

namespace retort {

bool Lane::find(const Seed& seed, Term priority, ReactionEffect& effect) {
  ReactionMatcher& matcher = run_.matchers.turn_to(seed.search);
  const bool is_fixed = fixed_priority(matcher.reaction()).has_value();
  while (matcher.next()) {
    if ((!is_fixed && matcher.priority() != priority) || !matcher.evaluate(effect)) continue;
    if (gate_ == nullptr || gate_->admits(matcher)) return true;
    gate_->postpone(seed, priority);
    has_postponed_ = true;
    if (!gate_->admits(seed)) break;
  }
  return false;
}

void Lane::fire(const Seed& seed, const ReactionEffect& effect) {
  if (gate_ != nullptr) gate_->pass(run_.matchers[seed.search], effect);
  run_.fire(seed.search, effect);
}

}  // namespace retort

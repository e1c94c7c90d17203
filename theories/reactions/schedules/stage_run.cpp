#include "theories/reactions/schedules/stage_run.hpp"

namespace retort {

void StageRun::admit(std::size_t reaction) {
  context.budget.take_step();
  ++reports[reaction].fired;
}

void StageRun::fire(std::size_t reaction, const ReactionEffect& effect) {
  admit(reaction);
  ReactionMatcher& matcher = matchers.turn_to(reaction);
  matcher.fire(effect);
  if (listener) listener(reaction, matcher.elements(), effect.products);
}

}  // namespace retort

#include "theories/reactions/schedules/stage_matchers.hpp"

#include <utility>

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/parts.hpp"

namespace retort {

StageMatchers::StageMatchers(const Program& program, std::span<const Reaction> reactions, CountedStore& store,
                             const MutationStrategy& strategy, StoreSwitches switches, Budget& budget)
    : matching_(program, store, strategy, budget, switches),
      index_(reactions, switches),
      times_(reactions.size() + 1),
      current_(reactions.size()) {
  matchers_.reserve(reactions.size());
  for (const Reaction& reaction : polled(reactions, budget)) {
    require_handled(reaction, rewriting_parts, "this schedule");
    matchers_.emplace_back(matching_, reaction);
  }
}

void StageMatchers::switch_to(std::size_t reaction) {
  const auto now = std::chrono::steady_clock::now();
  times_[std::exchange(current_, reaction)] += now - std::exchange(since_, now);
}

bool StageMatchers::next(std::size_t reaction, ReactionEffect& effect) {
  ReactionMatcher& matcher = turn_to(reaction);
  while (matcher.next())
    if (matcher.evaluate(effect)) return true;
  return false;
}

bool StageMatchers::start_from(std::size_t reaction, std::size_t pattern, StoreSlot slot) {
  ReactionMatcher& matcher = matchers_[reaction];
  if (!matcher.may_fill(pattern, matching_.store[slot].element) || matcher.repeats_earlier(pattern))
    return false;
  matcher.start();
  matcher.fix(pattern, slot);
  return true;
}

std::uint64_t StageMatchers::tried() const {
  std::uint64_t sum = 0;
  for (const ReactionMatcher& matcher : matchers_) sum += matcher.tried();
  return sum;
}

void StageMatchers::report(std::span<ReactionReport> reports, MutationCounters& counters) {
  rest();
  for (std::size_t reaction = 0; reaction < size(); ++reaction) {
    reports[reaction].tried += matchers_[reaction].tried();
    reports[reaction].seconds += std::chrono::duration<double>(times_[reaction]).count();
  }
  counters += matching_.counters;
}

}  // namespace retort

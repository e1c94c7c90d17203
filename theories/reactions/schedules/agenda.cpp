#include "theories/reactions/schedules/agenda.hpp"

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/priorities.hpp"

namespace retort {
namespace {

std::unique_ptr<Lane> lane_by_match(StageRun& run, Gate* gate, std::size_t reaction) {
  std::unique_ptr<Lane> lane = gate == nullptr ? sum_lane(run, reaction) : nullptr;
  return lane ? std::move(lane) : heap_lane(run, gate, reaction);
}

}  // namespace

Agenda::Agenda(StageRun& run, Gate* gate, bool in_order) : run_(run), bounds_(run.reactions.size()) {
  // Every match has an element for any one pattern, and a lane with a leader asks for those of that pattern.
  std::vector<std::size_t> first_patterns;
  for (std::size_t reaction = 0; reaction < run.reactions.size(); ++reaction) {
    const Reaction& whole = run.reactions[reaction];
    const auto priority = in_order ? Term::small(static_cast<std::int64_t>(reaction)) : fixed_priority(whole);
    lanes_.push_back(priority ? queue_lane(run, gate, reaction, *priority)
                              : lane_by_match(run, gate, reaction));
    first_patterns.push_back(leader_of(run.program, whole).value_or(0));
    if (run.matchers[reaction].patterns() == 0) lanes_.back()->add(Seed{reaction});
  }
  const bool one_only = run.switches.is_on(StoreShortCut::first_pattern_seeds);
  const StoreIndex& everything = run.store.everything();
  for (StoreSlot slot = everything.bucket(0).first; slot != no_slot; slot = everything.after(slot)) {
    run.context.budget.check();
    for (const std::size_t reaction : run.matchers.reactions_for(run.store[slot].element))
      lanes_[reaction]->add(slot, one_only ? first_patterns[reaction] : 0,
                            one_only ? first_patterns[reaction] + 1 : run.matchers[reaction].patterns());
  }
  for (const std::size_t reaction : polled_below(lanes_.size(), run.context.budget)) update(reaction);
}

bool Agenda::take_turn() {
  const Term least = busy_.begin()->priority;
  auto turn = busy_.lower_bound({least, next_});
  if (turn == busy_.end() || turn->priority != least) turn = busy_.begin();
  const std::size_t reaction = turn->reaction;
  next_ = reaction + 1;
  const bool has_fired = lanes_[reaction]->take_turn(effect_);
  if (has_fired) add_seeds_of_firing();
  update(reaction);
  return has_fired;
}

void Agenda::add(const Seed& seed) {
  const std::size_t reaction = run_.matchers.origin(seed.search);
  if (seed.pattern == Seed::no_pattern) {
    lanes_[reaction]->add(seed);
  } else if (const StoreSlot slot = run_.store.find(seed.element); slot != no_slot) {
    lanes_[reaction]->add(slot, seed.pattern, seed.pattern + 1);
  }
  update(reaction);
}

void Agenda::add_seeds_of_firing() {
  touched_.clear();
  for (const Counted& product : effect_.products) {
    const StoreSlot slot = run_.store.find(product.element);
    for (const std::size_t reaction : run_.matchers.reactions_for(product.element))
      if (run_.may_match_anew(reaction, slot) &&
          lanes_[reaction]->add(slot, 0, run_.matchers[reaction].patterns()))
        touched_.push_back(reaction);
  }
  for (const Seed& vacancy : run_.vacancies()) {
    touched_.push_back(run_.matchers.origin(vacancy.search));
    lanes_[touched_.back()]->add(vacancy);
  }
  for (const std::size_t reaction : touched_) update(reaction);
}

void Agenda::update(std::size_t reaction) {
  const std::optional<Term> now = lanes_[reaction]->bound();
  const std::optional<Term> before = std::exchange(bounds_[reaction], now);
  if (now == before) return;
  if (before) busy_.erase({*before, reaction});
  if (now) busy_.insert({*now, reaction});
}

}  // namespace retort

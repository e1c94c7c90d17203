// The schedule `fair`. Each reaction has a queue of *seeds*: an element, and the patterns that it is to be
// tried in. Every match of the reaction has a seed that is queued or is being tried, so an empty queue proves
// that the reaction does not apply. At the start it is enough to queue each element for the first pattern.

#include <algorithm>
#include <deque>
#include <utility>

#include "gamma/schedules/vessel.hpp"

namespace retort::gamma {
namespace {

/// The seeds of one reaction.
class Lane {
 public:
  Lane(Vessel& vessel, std::size_t reaction) : vessel_(vessel), reaction_(reaction) {}

  /// For those patterns from `first` up to `end` that the element may fill.
  void enqueue(SoupSlot slot, std::size_t first, std::size_t end) {
    const Term element = vessel_.soup[slot].element;
    while (first < end && !vessel_.matchers[reaction_].may_fill(first, element)) ++first;
    if (first == end) return;
    if (slot >= queued_.size()) queued_.resize(2 * std::size_t{slot} + 1);
    Seed& seed = queued_[slot];
    if (seed.is_empty() || seed.element != element) {
      seed = {element, static_cast<std::uint32_t>(first), 0};
      waiting_.emplace_back(slot, element);
    }
    seed.first = std::min<std::size_t>(seed.first, first);
    seed.end = std::max<std::size_t>(seed.end, end);
  }

  /// Fires the reaction once, if it applies. The search goes on from there at the next turn.
  bool take_turn(ReactionEffect& effect) {
    while (!searching_ || !vessel_.matchers.next(reaction_, effect)) {
      searching_ = next_pattern() || next_seed();
      if (!searching_) return false;
    }
    vessel_.fire(reaction_, effect);
    // A search that has seen the soup change may miss matches, so it must be made again.
    if (is_seed_present()) enqueue(slot_, seed_.first - 1, seed_.first);
    return true;
  }

 private:
  struct Seed {
    Term element;
    std::uint32_t first = 0;
    std::uint32_t end = 0;

    bool is_empty() const { return first == end; }
  };

  bool is_seed_present() const {
    return vessel_.soup[slot_].count > 0 && vessel_.soup[slot_].element == seed_.element;
  }

  bool next_pattern() {
    while (!seed_.is_empty() && is_seed_present())
      if (vessel_.matchers.start_from(reaction_, seed_.first++, slot_)) return true;
    seed_ = {};
    return false;
  }

  bool next_seed() {
    while (!waiting_.empty()) {
      const auto [slot, element] = waiting_.front();
      waiting_.pop_front();
      if (queued_[slot].element != element) continue;
      slot_ = slot;
      seed_ = std::exchange(queued_[slot], {});
      if (next_pattern()) return true;
    }
    return false;
  }

  Vessel& vessel_;
  std::size_t reaction_;
  std::deque<std::pair<SoupSlot, Term>> waiting_;  // Some have since left their slots.
  std::vector<Seed> queued_;                       // By slot.
  SoupSlot slot_ = no_slot;
  Seed seed_;  // Its `first` is past the pattern that it now fills.
  bool searching_ = false;
};

}  // namespace

void run_fairly(Vessel& vessel) {
  std::deque<Lane> lanes;
  const SoupIndex& everything = vessel.soup.everything();
  for (std::size_t reaction = 0; reaction < vessel.reactions.size(); ++reaction) {
    Lane& lane = lanes.emplace_back(vessel, reaction);
    for (SoupSlot slot = everything.bucket(0).first; slot != no_slot; slot = everything.after(slot)) {
      vessel.context.budget.check();
      lane.enqueue(slot, 0, 1);
    }
  }
  ReactionEffect effect;
  for (bool fired = true; std::exchange(fired, false);) {
    for (Lane& lane : lanes) {
      if (!lane.take_turn(effect)) continue;
      fired = true;
      for (const Term product : effect.products) {
        const SoupSlot slot = vessel.soup.find(product);
        for (std::size_t reaction = 0; reaction < lanes.size(); ++reaction)
          if (vessel.may_match_anew(reaction, slot, effect))
            lanes[reaction].enqueue(slot, 0, vessel.matchers[reaction].width());
      }
    }
  }
}

}  // namespace retort::gamma

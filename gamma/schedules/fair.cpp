// The schedule `fair`. Each reaction has a queue, with this invariant: every match of the reaction uses an element
// that is queued or is being looked at. So an empty queue proves that the reaction does not apply.

#include <deque>
#include <utility>

#include "gamma/schedules/vessel.hpp"

namespace retort::gamma {
namespace {

/// The elements that one reaction has yet to look at.
class Lane {
 public:
  Lane(Vessel& vessel, std::size_t reaction) : vessel_(vessel), reaction_(reaction) {}

  void enqueue(SoupSlot slot) {
    const Term element = vessel_.soup[slot].element;
    if (slot < queued_.size() && queued_[slot] == element) return;
    if (!vessel_.matchers[reaction_].may_use(element)) return;
    if (slot >= queued_.size()) queued_.resize(std::size_t{slot} + 1, nothing);
    queued_[slot] = element;
    waiting_.push_back({slot, element});
  }

  /// Fires the reaction once, if it applies. The search goes on from there at the next turn.
  bool take_turn(ReactionEffect& effect) {
    while (!searching_ || !vessel_.matchers.next(reaction_, effect)) {
      searching_ = next_pattern() || next_seed();
      if (!searching_) return false;
    }
    vessel_.fire(reaction_, effect);
    // A search that has seen the soup change may miss matches, so its seed needs another.
    if (is_present(seed_)) enqueue(seed_.slot);
    return true;
  }

 private:
  struct Seed {
    SoupSlot slot = no_slot;
    Term element;
  };
  static constexpr Term nothing = Term::variable(0);

  bool is_present(Seed seed) const { return vessel_.soup[seed.slot].count > 0 && vessel_.soup[seed.slot].element == seed.element; }

  bool next_pattern() {
    const std::size_t width = vessel_.matchers[reaction_].width();
    while (seed_.slot != no_slot && pattern_ < width && is_present(seed_))
      if (vessel_.matchers.start_from(reaction_, pattern_++, seed_.slot)) return true;
    seed_ = {};
    return false;
  }

  bool next_seed() {
    while (!waiting_.empty()) {
      seed_ = waiting_.front();
      waiting_.pop_front();
      if (queued_[seed_.slot] != seed_.element) continue;
      queued_[seed_.slot] = nothing;
      pattern_ = 0;
      if (next_pattern()) return true;
    }
    seed_ = {};
    return false;
  }

  Vessel& vessel_;
  std::size_t reaction_;
  std::deque<Seed> waiting_;
  std::vector<Term> queued_;  // By slot.
  Seed seed_;
  std::size_t pattern_ = 0;  // The next that the seed is to fill.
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
      lane.enqueue(slot);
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
 if (vessel.may_match_anew(reaction, slot, effect)) lanes[reaction].enqueue(slot);
      }
    }
  }
}

}  // namespace retort::gamma

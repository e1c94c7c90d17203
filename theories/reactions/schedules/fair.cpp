// The schedule `fair`, by lazy matching as in LEAPS (Miranker and others, 1990). Each reaction has a queue of
// *seeds*: an element, and the patterns that it is to be tried in. Every match of the reaction has a seed
// that is queued or is being tried, so an empty queue proves that the reaction does not apply. At the start
// it is enough to queue each element for the first pattern, since some element fills that in every match.
// Later, a match is new only if it has a product.

#include <algorithm>
#include <deque>
#include <utility>

#include <absl/container/btree_set.h>
#include <absl/container/flat_hash_map.h>

#include "theories/reactions/schedules/stage_run.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort {
namespace {

/// The seeds of one reaction.
class Lane {
 public:
  Lane(StageRun& run, std::size_t reaction) : run_(run), reaction_(reaction) {}

  /// For those patterns from `first` up to `end` that the element may fill. False if there is none.
  bool enqueue(StoreSlot slot, std::size_t first, std::size_t end) {
    const Term element = run_.store[slot].element;
    while (first < end && !run_.matchers[reaction_].may_fill(first, element)) ++first;
    if (first == end) return false;
    Seed& seed = queued(slot);
    if (seed.is_empty() || seed.element != element) {
      seed = {element, static_cast<std::uint32_t>(first), 0};
      waiting_.emplace_back(slot, element);
    }
    seed.first = std::min<std::size_t>(seed.first, first);
    seed.end = std::max<std::size_t>(seed.end, end);
    return true;
  }

  /// Fires the reaction once, if it applies. The search goes on from there at the next turn.
  bool take_turn(ReactionEffect& effect) {
    while (!searching_ || !run_.matchers.next(reaction_, effect)) {
      searching_ = next_pattern() || next_seed();
      if (!searching_) return false;
    }
    run_.fire(reaction_, effect);
    // A search that has seen the store change may miss matches, so it must be made again.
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

  Seed& queued(StoreSlot slot) {
    if (run_.reactions.size() > tuning::most_queue_arrays) return queued_in_map_[slot];
    if (slot >= queued_in_array_.size()) queued_in_array_.resize(std::size_t{slot} + 64);
    return queued_in_array_[slot];
  }

  bool is_seed_present() const {
    return run_.store[slot_].count > 0 && run_.store[slot_].element == seed_.element;
  }

  bool next_pattern() {
    while (!seed_.is_empty() && is_seed_present())
      if (run_.matchers.start_from(reaction_, seed_.first++, slot_)) return true;
    seed_ = {};
    return false;
  }

  bool next_seed() {
    while (!waiting_.empty()) {
      run_.context.budget.check();
      const auto [slot, element] = waiting_.front();
      waiting_.pop_front();
      if (queued(slot).element != element) continue;
      slot_ = slot;
      seed_ = std::exchange(queued(slot), {});
      if (next_pattern()) return true;
    }
    return false;
  }

  StageRun& run_;
  std::size_t reaction_;
  std::deque<std::pair<StoreSlot, Term>> waiting_;  // Some have since left their slots.
  std::vector<Seed> queued_in_array_;
  absl::flat_hash_map<StoreSlot, Seed> queued_in_map_;
  StoreSlot slot_ = no_slot;
  Seed seed_;  // Its `first` is past the pattern that it now fills.
  bool searching_ = false;
};

class FairSchedule {
 public:
  explicit FairSchedule(StageRun& run) : run_(run) {
    for (std::size_t reaction = 0; reaction < run.reactions.size(); ++reaction) {
      lanes_.emplace_back(run, reaction);
      busy_.insert(reaction);
    }
    const bool first_only = run.switches.is_on(StoreShortCut::first_pattern_seeds);
    const StoreIndex& everything = run.store.everything();
    for (StoreSlot slot = everything.bucket(0).first; slot != no_slot; slot = everything.after(slot)) {
      run.context.budget.check();
      for (const std::size_t reaction : run.matchers.reactions_for(run.store[slot].element))
        lanes_[reaction].enqueue(slot, 0, first_only ? 1 : run.matchers[reaction].width());
    }
  }

  /// With `in_order`, each turn goes to the first reaction that may apply.
  void run(bool in_order) {
    for (std::size_t next = 0; !busy_.empty();) {
      auto turn = busy_.lower_bound(next);
      if (turn == busy_.end()) turn = busy_.begin();
      next = in_order ? 0 : *turn + 1;
      if (lanes_[*turn].take_turn(effect_)) {
        enqueue_products();
      } else {
        busy_.erase(turn);
      }
    }
  }

 private:
  void enqueue_products() {
    for (const Term product : effect_.products) {
      const StoreSlot slot = run_.store.find(product);
      for (const std::size_t reaction : run_.matchers.reactions_for(product)) {
        if (run_.may_match_anew(reaction, slot, effect_) &&
            lanes_[reaction].enqueue(slot, 0, run_.matchers[reaction].width()))
          busy_.insert(reaction);
      }
    }
  }

  StageRun& run_;
  std::deque<Lane> lanes_;
  absl::btree_set<std::size_t> busy_;  // The reactions that may have a seed.
  ReactionEffect effect_;
};

}  // namespace

void run_fairly(StageRun& run) {
  FairSchedule(run).run(false);
}

void run_in_order(StageRun& run) {
  FairSchedule(run).run(true);
}

}  // namespace retort

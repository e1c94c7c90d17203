// The lane of a reaction whose priority is fixed: two queues, of elements and of other seeds.

#include <deque>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "theories/reactions/schedules/lane.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort {
namespace {

class QueueLane final : public Lane {
 public:
  QueueLane(StageRun& run, Gate* gate, std::size_t reaction, Term priority)
      : Lane(run, gate), reaction_(reaction), priority_(priority) {}

  bool add(StoreSlot slot, std::size_t first, std::size_t end) override {
    const Term element = run_.store[slot].element;
    while (first < end && !run_.matchers[reaction_].may_fill(first, element)) ++first;
    if (first == end) return false;
    Queued& patterns = queued(slot);
    if (patterns.is_empty() || patterns.element != element) {
      patterns = {element, static_cast<std::uint32_t>(first), 0};
      waiting_.emplace_back(slot, element);
    }
    patterns.first = std::min<std::size_t>(patterns.first, first);
    patterns.end = std::max<std::size_t>(patterns.end, end);
    is_idle_ = false;
    return true;
  }

  void add(const Seed& seed) override {
    if (is_queued_.insert(seed).second) others_.push_back(seed);
    is_idle_ = false;
  }

  std::optional<Term> bound() override { return is_idle_ ? std::nullopt : std::optional(priority_); }

  // The search goes on from the firing at the next turn.
  bool take_turn(ReactionEffect& effect) override {
    while (!is_searching_ || !find(seed_, priority_, effect)) {
      is_searching_ = next_pattern() || next_other() || next_element();
      is_idle_ = !is_searching_;
      if (is_idle_) return false;
    }
    fire(seed_, effect);
    // A search that has seen the store change may miss matches, so it must be made again.
    if (seed_.pattern == Seed::no_pattern) {
      add(seed_);
    } else if (is_present()) {
      add(slot_, seed_.pattern, seed_.pattern + 1);
    }
    return true;
  }

 private:
  /// An element, and the patterns that it is to be tried in.
  struct Queued {
    Term element;
    std::uint32_t first = 0;
    std::uint32_t end = 0;

    bool is_empty() const { return first == end; }
  };

  Queued& queued(StoreSlot slot) {
    if (run_.reactions.size() > tuning::most_queue_arrays) return queued_in_map_[slot];
    if (slot >= queued_in_array_.size()) queued_in_array_.resize(std::size_t{slot} + 64);
    return queued_in_array_[slot];
  }

  bool is_present() const {
    return run_.store[slot_].count > 0 && run_.store[slot_].element == current_.element;
  }

  bool next_pattern() {
    while (!current_.is_empty() && is_present()) {
      seed_ = {reaction_, current_.first++, current_.element};
      if (run_.matchers.start_from(reaction_, seed_.pattern, slot_)) return true;
    }
    current_ = {};
    return false;
  }

  bool next_other() {
    if (others_.empty()) return false;
    seed_ = others_.front();
    others_.pop_front();
    is_queued_.erase(seed_);
    return run_.matchers.start_from(seed_);
  }

  bool next_element() {
    while (!waiting_.empty()) {
      run_.poll();
      const auto [slot, element] = waiting_.front();
      waiting_.pop_front();
      if (queued(slot).element != element) continue;
      slot_ = slot;
      current_ = std::exchange(queued(slot), {});
      if (next_pattern()) return true;
    }
    return false;
  }

  std::size_t reaction_;
  Term priority_;
  std::deque<std::pair<StoreSlot, Term>> waiting_;  // Some have since left their slots.
  std::vector<Queued> queued_in_array_;
  absl::flat_hash_map<StoreSlot, Queued> queued_in_map_;
  std::deque<Seed> others_;
  absl::flat_hash_set<Seed> is_queued_;
  StoreSlot slot_ = no_slot;
  Queued current_;  // The patterns that are left for the element in `slot_`.
  Seed seed_;
  bool is_searching_ = false;
  bool is_idle_ = true;
};

}  // namespace

std::unique_ptr<Lane> queue_lane(StageRun& run, Gate* gate, std::size_t reaction, Term priority) {
  return std::make_unique<QueueLane>(run, gate, reaction, priority);
}

}  // namespace retort

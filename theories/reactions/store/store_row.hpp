// A store's elements as a mutation strategy sees them, for one pattern.
#pragma once

#include <span>
#include <vector>

#include "theories/reactions/store/match_context.hpp"

namespace retort {

/// The row is laid out only as far as the strategy looks: one copy of each element, oldest first, and then
/// the repeats. If the strategy begins by asking the index, the pattern's bucket leads the row.
class StoreRow final : public Elements {
 public:
  explicit StoreRow(MatchContext& matching) : store_(matching.store), counters_(matching.counters) {}

  /// `held` has a slot for each copy that fills another pattern, and so is not in this row.
  void open(const StoreIndex& index, std::uint64_t key, std::span<const StoreSlot> held);
  /// `no_slot` past the end.
  StoreSlot slot(std::size_t position) {
    return position < places_.size() || reach(position) ? places_[position].slot : no_slot;
  }
  /// How many copies in the slot are free to fill the pattern.
  std::uint64_t spare(StoreSlot slot) const {
    std::uint64_t copies = store_[slot].count;
    for (const StoreSlot held : held_) copies -= held == slot && copies > 0 ? 1 : 0;
    return copies;
  }

  std::size_t size() const override { return size_; }
  std::optional<Term> value(std::size_t position) override;
  void swap(std::size_t position) override;
  std::size_t next_distinct(std::size_t from) override;
  std::size_t next_indexed(std::size_t from) override;

 private:
  enum class Part : std::uint8_t { none, bucket, others, repeats };
  struct Place {
    StoreSlot slot;
    Part part;
  };

  bool reach(std::size_t position);
  bool extend_bucket();
  bool extend_others();
  bool extend_repeats();
  void begin(Part part);
  bool is_in_bucket(StoreSlot slot) const { return index_->key_at(slot, store_[slot].element) == key_; }
  std::size_t offer_once(std::size_t position);

  const CountedStore& store_;
  MutationCounters& counters_;
  const StoreIndex* index_ = nullptr;
  std::uint64_t key_ = 0;
  std::span<const StoreSlot> held_;
  std::size_t size_ = 0;

  std::vector<Place> places_;
  Part part_ = Part::none;  // The part that is being laid out.
  bool bucket_leads_ = false;
  StoreSlot upcoming_ = no_slot;
  StoreSlot repeated_ = no_slot;
  std::uint64_t left_ = 0;  // Slots of the bucket, or copies in `repeated_`, that are still to come.
};

}  // namespace retort

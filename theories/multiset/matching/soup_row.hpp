// A soup's elements as a mutation strategy sees them, for one pattern.
#pragma once

#include <span>
#include <vector>

#include "theories/multiset/matching/reactor.hpp"

namespace retort {

/// The row is laid out only as far as the strategy looks: one copy of each element, oldest first, and then
/// the repeats. If the strategy begins by asking the index, the pattern's bucket leads the row.
class SoupRow final : public Elements {
 public:
  explicit SoupRow(Reactor& reactor) : soup_(reactor.soup), counters_(reactor.counters) {}

  /// `held` has a slot for each copy that fills another pattern, and so is not in this row.
  void open(const SoupIndex& index, std::uint64_t key, std::span<const SoupSlot> held);
  /// `no_slot` past the end.
  SoupSlot slot(std::size_t position) {
    return position < places_.size() || reach(position) ? places_[position].slot : no_slot;
  }
  /// How many copies in the slot are free to fill the pattern.
  std::uint64_t spare(SoupSlot slot) const {
    std::uint64_t copies = soup_[slot].count;
    for (const SoupSlot held : held_) copies -= held == slot && copies > 0 ? 1 : 0;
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
    SoupSlot slot;
    Part part;
  };

  bool reach(std::size_t position);
  bool extend_bucket();
  bool extend_others();
  bool extend_repeats();
  void begin(Part part);
  bool is_in_bucket(SoupSlot slot) const { return index_->key_of(soup_[slot].element) == key_; }
  std::size_t offer_once(std::size_t position);

  const Soup& soup_;
  MutationCounters& counters_;
  const SoupIndex* index_ = nullptr;
  std::uint64_t key_ = 0;
  std::span<const SoupSlot> held_;
  std::size_t size_ = 0;

  std::vector<Place> places_;
  Part part_ = Part::none;  // The part that is being laid out.
  bool bucket_leads_ = false;
  SoupSlot upcoming_ = no_slot;
  SoupSlot repeated_ = no_slot;
  std::uint64_t left_ = 0;  // Slots of the bucket, or copies in `repeated_`, that are still to come.
};

}  // namespace retort

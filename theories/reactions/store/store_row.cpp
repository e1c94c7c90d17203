#include "theories/reactions/store/store_row.hpp"

#include <algorithm>
#include <utility>

namespace retort {

void StoreRow::open(const StoreIndex& index, std::uint64_t key, std::span<const StoreSlot> held) {
  index_ = &index;
  key_ = key;
  held_ = held;
  size_ = store_.size() - held.size();
  places_.clear();
  part_ = Part::none;
  bucket_leads_ = false;
}

std::optional<Term> StoreRow::value(std::size_t position) {
  if (!reach(position)) return std::nullopt;
  return store_[places_[position].slot].element;
}

void StoreRow::swap(std::size_t position) {
  if (!reach(position + 1)) return;
  std::swap(places_[position], places_[position + 1]);
  ++counters_.mutations;
}

std::size_t StoreRow::next_distinct(std::size_t from) {
  if (part_ == Part::none) begin(Part::others);
  for (std::size_t position = from;; ++position) {
    while (position >= places_.size())
      if (!extend_bucket() && !extend_others()) return size_;
    if (places_[position].part != Part::repeats) return offer_once(position);
  }
}

std::size_t StoreRow::next_indexed(std::size_t from) {
  if (part_ == Part::none) begin(Part::bucket);
  if (part_ == Part::bucket && from == places_.size()) return extend_bucket() ? offer_once(from) : size_;
  for (std::size_t position = from;; ++position) {
    while (position >= places_.size())
      if (!(bucket_leads_ ? extend_bucket() : extend_others())) return size_;
    const auto [at, part] = places_[position];
    if (bucket_leads_ ? part == Part::bucket : part == Part::others && is_in_bucket(at))
      return offer_once(position);
  }
}

std::size_t StoreRow::offer_once(std::size_t position) {
  counters_.duplicates += std::max<std::uint64_t>(spare(places_[position].slot), 1) - 1;
  return position;
}

bool StoreRow::reach(std::size_t position) {
  if (position < places_.size()) return true;
  if (part_ == Part::none) begin(Part::others);
  while (position >= places_.size() && position < size_) {
    // The row falls short only if the store has changed since it was opened.
    if (!extend_bucket() && !extend_others() && !extend_repeats()) size_ = places_.size();
  }
  return position < places_.size();
}

void StoreRow::begin(Part part) {
  const StoreIndex::Bucket list = part == Part::bucket ? index_->bucket(key_) : store_.everything().bucket(0);
  part_ = part;
  bucket_leads_ |= part == Part::bucket;
  upcoming_ = list.first;
  left_ = part == Part::bucket ? list.size : 0;
}

bool StoreRow::extend_bucket() {
  while (part_ == Part::bucket && left_ > 0 && upcoming_ != no_slot) {
    --left_;
    const StoreSlot at = std::exchange(upcoming_, index_->after(upcoming_));
    if (spare(at) == 0) continue;
    places_.push_back({at, Part::bucket});
    return true;
  }
  return false;
}

bool StoreRow::extend_others() {
  if (part_ == Part::bucket) begin(Part::others);
  while (part_ == Part::others && upcoming_ != no_slot) {
    const StoreSlot at = std::exchange(upcoming_, store_.everything().after(upcoming_));
    if (spare(at) == 0 || (bucket_leads_ && is_in_bucket(at))) continue;
    places_.push_back({at, Part::others});
    return true;
  }
  return false;
}

bool StoreRow::extend_repeats() {
  if (part_ != Part::repeats) begin(Part::repeats);
  while (left_ == 0 && upcoming_ != no_slot) {
    repeated_ = std::exchange(upcoming_, store_.everything().after(upcoming_));
    left_ = std::max<std::uint64_t>(spare(repeated_), 1) - 1;
  }
  if (left_ == 0) return false;
  --left_;
  places_.push_back({repeated_, Part::repeats});
  return true;
}

}  // namespace retort

#include "theories/reactions/store/counted_store.hpp"

#include "theories/reactions/batch.hpp"

namespace retort {

CountedStore::CountedStore() {
  indexes_.push_back(std::make_unique<StoreIndex>(StoreIndex::free_hole));
}

StoreSlot CountedStore::add(Term element, std::uint64_t copies) {
  assert(element.is_value());
  if (copies > Term::largest_small) fail_on_count();
  const auto [place, is_new] = places_.try_emplace(element, static_cast<StoreSlot>(slots_.size()));
  StoreSlot& slot = place->second;
  if (!is_new && slots_[slot].count + copies > Term::largest_small) fail_on_count();
  size_ += copies;
  ++version_;
  if (!is_new) {
    slots_[slot].count += copies;
    return slot;
  }
  if (free_slots_.empty()) {
    slots_.emplace_back();
  } else {
    slot = free_slots_.back();
    free_slots_.pop_back();
  }
  slots_[slot] = {element, copies};
  for (const auto& each : indexes_) each->insert(slot, element);
  return slot;
}

void CountedStore::remove(StoreSlot slot, std::uint64_t copies) {
  assert(copies <= slots_[slot].count && find(slots_[slot].element) == slot);
  size_ -= copies;
  ++version_;
  Counted& entry = slots_[slot];
  entry.count -= copies;
  if (entry.count > 0) return;
  for (const auto& each : indexes_) each->remove(slot, entry.element);
  places_.erase(entry.element);
  free_slots_.push_back(slot);
}

void CountedStore::erase(Term element) {
  if (const StoreSlot slot = find(element); slot != no_slot) remove(slot, slots_[slot].count);
}

void CountedStore::clear() {
  slots_.clear();
  free_slots_.clear();
  places_.clear();
  for (const auto& each : indexes_) each->clear();
  size_ = 0;
  ++version_;
}

void CountedStore::reserve(std::size_t elements) {
  slots_.reserve(elements);
  places_.reserve(elements);
}

StoreSlot CountedStore::find(Term element) const {
  const auto place = places_.find(element);
  return place == places_.end() ? no_slot : place->second;
}

std::vector<Counted> CountedStore::elements() const {
  std::vector<Counted> all;
  all.reserve(places_.size());
  for (StoreSlot slot = everything().bucket(0).first; slot != no_slot; slot = everything().after(slot))
    all.push_back(slots_[slot]);
  assert(all.size() == places_.size());
  return all;
}

const StoreIndex& CountedStore::index(Term skeleton, Poller poller, std::unique_ptr<KeyFunction> function) {
  const auto name_of = [](const KeyFunction* key) { return key != nullptr ? key->name : Term(); };
  for (const auto& known : indexes_)
    if (known->skeleton() == skeleton && name_of(known->function()) == name_of(function.get())) return *known;
  auto made = std::make_unique<StoreIndex>(skeleton, std::move(function));
  for (StoreSlot slot = everything().bucket(0).first; slot != no_slot; slot = everything().after(slot)) {
    poller.poll();
    made->insert(slot, slots_[slot].element);
  }
  return *indexes_.emplace_back(std::move(made));
}

}  // namespace retort

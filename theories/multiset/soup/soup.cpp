#include "theories/multiset/soup/soup.hpp"

namespace retort {

Soup::Soup() {
  indexes_.push_back(std::make_unique<SoupIndex>(SoupIndex::free_hole));
}

SoupSlot Soup::add(Term element, std::uint64_t copies) {
  size_ += copies;
  const auto [place, is_new] = places_.try_emplace(element, static_cast<SoupSlot>(slots_.size()));
  SoupSlot& slot = place->second;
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

void Soup::remove(SoupSlot slot, std::uint64_t copies) {
  size_ -= copies;
  Counted& entry = slots_[slot];
  entry.count -= copies;
  if (entry.count > 0) return;
  for (const auto& each : indexes_) each->remove(slot, entry.element);
  places_.erase(entry.element);
  free_slots_.push_back(slot);
}

void Soup::erase(Term element) {
  if (const SoupSlot slot = find(element); slot != no_slot) remove(slot, slots_[slot].count);
}

void Soup::clear() {
  slots_.clear();
  free_slots_.clear();
  places_.clear();
  for (const auto& each : indexes_) each->clear();
  size_ = 0;
}

void Soup::reserve(std::size_t elements) {
  slots_.reserve(elements);
  places_.reserve(elements);
}

SoupSlot Soup::find(Term element) const {
  const auto place = places_.find(element);
  return place == places_.end() ? no_slot : place->second;
}

std::vector<Counted> Soup::elements() const {
  std::vector<Counted> all;
  all.reserve(places_.size());
  for (SoupSlot slot = everything().bucket(0).first; slot != no_slot; slot = everything().after(slot))
    all.push_back(slots_[slot]);
  return all;
}

const SoupIndex& Soup::index(Term skeleton, Poller poller) {
  for (const auto& known : indexes_)
    if (known->skeleton() == skeleton) return *known;
  auto made = std::make_unique<SoupIndex>(skeleton);
  for (SoupSlot slot = everything().bucket(0).first; slot != no_slot; slot = everything().after(slot)) {
    poller.poll();
    made->insert(slot, slots_[slot].element);
  }
  return *indexes_.emplace_back(std::move(made));
}

}  // namespace retort

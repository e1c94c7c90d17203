#include "theories/reactions/store/store_index.hpp"

namespace retort {
namespace {

/// Loops along last arguments, so it recurses no deeper than the rule that gave the skeleton nests.
bool read_key(Term skeleton, Term element, std::uint64_t& key) {
  while (!skeleton.is_variable()) {
    if (skeleton.is_ground()) return skeleton == element;
    if (!element.has_head(skeleton.symbol())) return false;
    const std::size_t last = skeleton.node().size - 1;
    for (std::size_t i = 0; i < last; ++i)
      if (!read_key(skeleton[i], element[i], key)) return false;
    skeleton = skeleton[last];
    element = element[last];
  }
  if (skeleton == StoreIndex::key_hole) key = StoreIndex::extend(key, element);
  return true;
}

}  // namespace

std::optional<std::uint64_t> StoreIndex::key_of(Term element) const {
  std::uint64_t key = 0;
  return read_key(skeleton_, element, key) ? std::optional(key) : std::nullopt;
}

void StoreIndex::insert(StoreSlot slot, Term element) {
  const auto key = key_of(element);
  if (!key) return;
  if (slot >= links_.size()) links_.resize(std::size_t{slot} + 1);
  Bucket& list = buckets_[*key];
  links_[slot] = {list.last, no_slot};
  (list.last == no_slot ? list.first : links_[list.last].next) = slot;
  list.last = slot;
  ++list.size;
}

void StoreIndex::remove(StoreSlot slot, Term element) {
  const auto key = key_of(element);
  if (!key) return;
  const auto found = buckets_.find(*key);
  assert(found != buckets_.end());
  Bucket& list = found->second;
  const auto [previous, next] = links_[slot];
  assert((previous == no_slot ? list.first : links_[previous].next) == slot);
  (previous == no_slot ? list.first : links_[previous].next) = next;
  (next == no_slot ? list.last : links_[next].previous) = previous;
  if (--list.size == 0) buckets_.erase(found);
}

}  // namespace retort

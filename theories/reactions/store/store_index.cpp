#include "theories/reactions/store/store_index.hpp"

#include "theories/reactions/ground_bindings.hpp"

namespace retort {

std::optional<std::uint64_t> StoreIndex::key_of(Term element) const {
  std::uint64_t key = 0;
  const auto read_hole = [&](std::size_t hole, Term part) {
    if (Term::variable(hole) == key_hole) key = extend(key, part);
    return true;
  };
  return match_with(skeleton_, element, read_hole) ? std::optional(key) : std::nullopt;
}

void StoreIndex::insert(StoreSlot slot, Term element) {
  auto key = key_of(element);
  if (function_) {
    const std::optional<Term> value = key ? (*function_)(element) : std::nullopt;
    key = value ? std::optional(extend(*key, *value)) : std::nullopt;
    computed_.resize(std::max<std::size_t>(computed_.size(), std::size_t{slot} + 1));
    computed_[slot] = key;
  }
  if (!key) return;
  if (slot >= links_.size()) links_.resize(std::size_t{slot} + 1);
  Bucket& list = buckets_[*key];
  links_[slot] = {list.last, no_slot};
  (list.last == no_slot ? list.first : links_[list.last].next) = slot;
  list.last = slot;
  ++list.size;
}

void StoreIndex::remove(StoreSlot slot, Term element) {
  const auto key = key_at(slot, element);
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

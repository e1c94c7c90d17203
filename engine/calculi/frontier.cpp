#include "engine/calculi/frontier.hpp"

#include <cassert>

namespace retort::calculi {

// A dive would mutate one term for ever, so mutations by the axioms are not among the leaves. What comes of
// one stands last.
void Frontier::add(const Alternative& alternative) {
  by_cost_.emplace(alternative.cost, entries_.size());
  Entry& entry = entries_.emplace_back(Entry{alternative});
  if (alternative.move.is_mutation()) return;
  assert(left_neighbour_->next_leaf != nullptr || left_neighbour_ == last_leaf_);
  entry.next_leaf = std::exchange(left_neighbour_->next_leaf, &entry);
  if (left_neighbour_ == last_leaf_) last_leaf_ = &entry;
  left_neighbour_ = &entry;
}

Frontier::Entry* Frontier::leftmost() {
  while (first_leaf_->is_taken && first_leaf_ != last_leaf_) first_leaf_ = first_leaf_->next_leaf;
  return first_leaf_->is_taken ? nullptr : first_leaf_;
}

Frontier::Entry* Frontier::cheapest() {
  while (!by_cost_.empty() && entries_[by_cost_.top().second].is_taken) by_cost_.pop();
  return by_cost_.empty() ? nullptr : &entries_[by_cost_.top().second];
}

std::optional<Alternative> Frontier::take() {
  Entry* entry = nullptr;
  if (dives_ && dive_work_ <= fair_work_) {
    entry = leftmost();
    if (entry == nullptr) dive_work_ = fair_work_;  // An idle dive saves up no turns.
  }
  is_diving_ = entry != nullptr;
  if (!is_diving_) entry = cheapest();
  if (entry == nullptr) return std::nullopt;
  entry->is_taken = true;
  left_neighbour_ = entry->alternative.move.is_mutation() ? last_leaf_ : entry;
  return entry->alternative;
}

}  // namespace retort::calculi

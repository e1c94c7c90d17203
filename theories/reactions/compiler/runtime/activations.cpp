#include "theories/reactions/compiler/runtime/activations.hpp"

#include "engine/base/limits/polling.hpp"

namespace retort::compiled {

Activation Activations::pop() {
  const Activation least = top();
  if (is_sorted_first()) {
    sorted_.pop_back();
    return least;
  }
  const Activation last = heap_.back();
  heap_.pop_back();
  std::size_t place = 0;
  for (std::size_t first = 1; first < heap_.size(); first = arity * place + 1) {
    std::size_t child = first;
    for (std::size_t other = first + 1; other < std::min(first + arity, heap_.size()); ++other)
      child = heap_[other] < heap_[child] ? other : child;
    if (!(heap_[child] < last)) break;
    heap_[std::exchange(place, child)] = heap_[child];
  }
  if (!heap_.empty()) heap_[place] = last;
  return least;
}

void Activations::sort(const Budget& budget) {
  assert(sorted_.empty());
  sorted_.swap(heap_);
  polled_sort(sorted_, budget, [](const Activation& a, const Activation& b) { return b < a; });
}

void Activations::renumber(const std::function<bool(Activation&)>& keeps) {
  std::size_t kept = 0;
  for (Activation& each : sorted_)
    if (keeps(each)) sorted_[kept++] = each;
  sorted_.resize(kept);
  for (Activation each : std::exchange(heap_, {}))
    if (keeps(each)) push(each);
}

}  // namespace retort::compiled

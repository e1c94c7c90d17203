#include "gamma/results.hpp"

#include <algorithm>

#include "engine/base/limits/polling.hpp"

namespace retort::gamma {

void sort_elements(std::vector<Counted>& elements, const Budget& budget) {
  if (std::ranges::is_sorted(elements, TermLess(), &Counted::element)) return;
  polled_sort(elements, budget,
              [](const Counted& a, const Counted& b) { return TermLess()(a.element, b.element); });
}

void Results::add(std::vector<Counted> elements) {
  if (!translation_.output.empty())
    std::erase_if(elements, [&](const Counted& copies) { return !output_.has(copies.element); });
  for (Counted& copies : elements) copies.element = translation_.unwrap(copies.element);
  sort_elements(elements, budget_);
  if (!order_.insert(&found_.emplace_back(std::move(elements))).second) found_.pop_back();
}

std::vector<Contents> Results::take() && {
  std::vector<Contents> multisets;
  multisets.reserve(order_.size());
  for (Elements* elements : order_) multisets.push_back({.counted = std::move(*elements)});
  return multisets;
}

bool Results::ListLess::operator()(const Elements* one, const Elements* other) const {
  const auto [a, b] = std::ranges::mismatch(*one, *other);
  if (a == one->end() || b == other->end()) return b != other->end();
  if (a->element != b->element) return TermLess()(a->element, b->element);
  return a->count < b->count ? a + 1 == one->end() : b + 1 != other->end();
}

}  // namespace retort::gamma

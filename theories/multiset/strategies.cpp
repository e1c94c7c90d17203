#include "theories/multiset/strategies.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/source/diagnostic.hpp"

namespace retort {
namespace {

std::optional<std::size_t> offer(const Elements& elements, std::size_t position, std::size_t& cursor) {
  if (position >= elements.size()) return std::nullopt;
  cursor = position + 1;
  return position;
}

/// The axiom itself. An element passes each earlier one once, so no swap is undone.
struct Swap final : MutationStrategy {
  std::optional<std::size_t> next(Elements& elements, std::size_t& cursor) const override {
    if (cursor >= elements.size()) return std::nullopt;
    for (std::size_t position = cursor++; position > 0; --position) elements.swap(position - 1);
    return 0;
  }
};

struct Scan final : MutationStrategy {
  std::optional<std::size_t> next(Elements& elements, std::size_t& cursor) const override {
    return offer(elements, cursor, cursor);
  }
};

struct Distinct final : MutationStrategy {
  std::optional<std::size_t> next(Elements& elements, std::size_t& cursor) const override {
    return offer(elements, elements.next_distinct(cursor), cursor);
  }
};

struct Indexed final : MutationStrategy {
  std::optional<std::size_t> next(Elements& elements, std::size_t& cursor) const override {
    return offer(elements, elements.next_indexed(cursor), cursor);
  }
  bool orders_patterns() const override { return true; }
};

}  // namespace

const MutationStrategy& default_strategy() {
  static const Indexed indexed;
  return indexed;
}

StrategyRegistry::StrategyRegistry() {
  add("swap", std::make_shared<Swap>());
  add("scan", std::make_shared<Scan>());
  add("distinct", std::make_shared<Distinct>());
  add("indexed", std::make_shared<Indexed>());
}

void StrategyRegistry::add(std::string name, std::shared_ptr<const MutationStrategy> strategy) {
  for (const auto& entry : strategies_)
    if (entry.first == name) refuse({}, fmt::format("there is already a mutation strategy '{}'", name));
  strategies_.emplace_back(std::move(name), std::move(strategy));
}

const MutationStrategy& StrategyRegistry::find(std::string_view name) const {
  for (const auto& [known, strategy] : strategies_)
    if (known == name) return *strategy;
  refuse({}, fmt::format("unknown mutation strategy '{}': choose from {}{}", name, fmt::join(names(), ", "),
                         suggestion(name, names())));
}

std::vector<std::string> StrategyRegistry::names() const {
  std::vector<std::string> all;
  all.reserve(strategies_.size());
  for (const auto& entry : strategies_) all.push_back(entry.first);
  return all;
}

const StrategyRegistry& built_in_strategies() {
  static const StrategyRegistry strategies;
  return strategies;
}

}  // namespace retort

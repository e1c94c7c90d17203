// The mutation strategies, by name.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/language/solving/strategy.hpp"

namespace retort {

/// `indexed`.
const MutationStrategy& default_strategy();

/// Starts with `swap`, `scan`, `distinct` and `indexed`.
class StrategyRegistry {
 public:
  StrategyRegistry();

  void add(std::string name, std::shared_ptr<const MutationStrategy> strategy);
  /// Throws an input error for an unknown name.
  const MutationStrategy& find(std::string_view name) const;
  std::vector<std::string> names() const;

 private:
  std::vector<std::pair<std::string, std::shared_ptr<const MutationStrategy>>> strategies_;
};

/// Those four alone.
const StrategyRegistry& built_in_strategies();

}  // namespace retort

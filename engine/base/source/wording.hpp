// Pieces of messages.
#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/source/diagnostic.hpp"

namespace retort {

/// "1 step", "2 steps".
std::string counted(std::size_t count, std::string_view noun);
/// "a", "a and b", "a, b and c". Of a long list, the first few and how many more there are.
std::string listed(std::span<const std::string> items);

/// At most so many bytes of the text, in whole characters, and "..." if there was more.
std::string shortened(std::string_view text, std::size_t longest);

/// Looking for the nearest of more names than this would hold up a refusal, or a stop.
constexpr std::size_t most_names_to_suggest_from = 50'000;

/// As `suggestion`, among the keys of a table, whatever their order.
template <typename Table>
std::string nearest_key(std::string_view name, const Table& table) {
  if (table.size() > most_names_to_suggest_from) return {};
  std::vector<std::string> keys;
  keys.reserve(table.size());
  for (const auto& entry : table) keys.push_back(entry.first);
  std::ranges::sort(keys);
  return suggestion(name, keys);
}

}  // namespace retort

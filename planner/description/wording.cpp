#include "planner/description/wording.hpp"

#include <fmt/core.h>

namespace retort::planner {

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string listed(std::span<const std::string> items) {
  constexpr std::size_t most_shown = 12;
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i == most_shown) return fmt::format("{} and {} more", text, items.size() - i);
    text += (i == 0 ? "" : i + 1 == items.size() ? " and " : ", ") + items[i];
  }
  return text;
}

}  // namespace retort::planner

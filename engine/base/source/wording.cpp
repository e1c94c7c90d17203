#include "engine/base/source/wording.hpp"

#include <fmt/format.h>

#include "engine/base/source/unicode.hpp"

namespace retort {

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

std::string shortened(std::string_view text, std::size_t longest) {
  if (text.size() <= longest) return std::string(text);
  return std::string(text.substr(0, start_of_character(text, longest))) + "...";
}

}  // namespace retort

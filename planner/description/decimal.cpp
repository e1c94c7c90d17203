#include "planner/description/decimal.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/format.h>

#include "engine/source/diagnostic.hpp"

namespace retort::planner {
namespace {

/// What follows the point, without its last zeros.
std::string_view fraction_of(std::string_view decimal) {
  const std::size_t point = decimal.find('.');
  if (point == std::string_view::npos) return {};
  return decimal.substr(point + 1, decimal.find_last_not_of('0') - point);
}

}  // namespace

bool is_decimal(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  const std::size_t digits = std::ranges::count_if(text, [](char c) { return c >= '0' && c <= '9'; });
  return digits > 0 && text.size() == digits + (text.find('.') == std::string_view::npos ? 0 : 1);
}

int decimals_of_cost(std::string_view decimal, Span where) {
  if (decimal.starts_with('-'))
    refuse(where, fmt::format("a cost cannot be negative, and this is {}", decimal));
  const std::size_t places = fraction_of(decimal).size();
  if (places > most_cost_decimals) {
    refuse(where, fmt::format("a cost may have at most {} decimal places", most_cost_decimals));
  }
  return static_cast<int>(places);
}

std::string scale_cost(std::string_view decimal, int decimals, Span where) {
  std::string fraction(fraction_of(decimal));
  fraction.resize(decimals, '0');
  const std::string digits = fmt::format("0{}{}", decimal.substr(0, decimal.find('.')), fraction);
  Cost cost = 0;
  const std::errc fault = std::from_chars(digits.data(), digits.data() + digits.size(), cost).ec;
  if (fault != std::errc() || cost > max_action_cost) {
    refuse(where,
           fmt::format("a cost may be at most {}{}", spell_cost(max_action_cost, decimals),
                       decimals > 0 ? fmt::format(" where costs have {} decimal places", decimals) : ""));
  }
  return std::to_string(cost);
}

std::string spell_cost(Cost cost, int decimals) {
  const auto places = static_cast<std::size_t>(decimals);
  const std::string padded = fmt::format("{:0{}}", cost < 0 ? -cost : cost, places + 1);
  const std::size_t point = padded.size() - places;
  std::string digits = fmt::format("{}.{}", padded.substr(0, point), padded.substr(point));
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.ends_with('.')) digits.pop_back();
  return cost < 0 ? "-" + digits : digits;
}

}  // namespace retort::planner

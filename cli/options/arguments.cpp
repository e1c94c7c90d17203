#include "cli/options/arguments.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/unicode.hpp"

namespace retort::cli {
namespace {

[[noreturn]] void refuse_value(std::string_view name, std::string_view value, std::string_view wanted) {
  refuse({}, fmt::format("{} takes {}, not '{}'", name, wanted, value));
}

/// A positive number and the unit after it, in lower case; the number is 0 if there is none.
std::pair<double, std::string> split_quantity(std::string_view text) {
  double amount = 0;
  const char* end = std::from_chars(text.begin(), text.end(), amount).ptr;
  std::string unit;
  for (; end != text.end(); ++end)
    if (*end != ' ') unit += small_letter(*end);
  return {std::isfinite(amount) && amount > 0 ? amount : 0, unit};
}

}  // namespace

std::uint64_t parse_count(std::string_view name, std::string_view value, std::uint64_t least,
                          std::uint64_t most) {
  std::uint64_t number = 0;
  const auto [end, fault] = std::from_chars(value.begin(), value.end(), number);
  if (fault == std::errc() && end == value.end() && number >= least && number <= most) return number;
  refuse_value(name, value,
               most == UINT64_MAX ? fmt::format("a whole number from {} up", least)
                                  : fmt::format("a whole number from {} to {}", least, most));
}

std::optional<std::string> Arguments::text(std::string_view name) const {
  const auto found = options.find(name);
  return found == options.end() ? std::nullopt : std::optional(found->second.back());
}

std::vector<std::string> Arguments::texts(std::string_view name) const {
  const auto found = options.find(name);
  return found == options.end() ? std::vector<std::string>() : found->second;
}

std::size_t Arguments::position_among(std::string_view name,
                                      std::span<const std::string_view> choices) const {
  const std::string value = text(name).value_or(std::string(choices.front()));
  if (const auto found = std::ranges::find(choices, value); found != choices.end())
    return found - choices.begin();
  if (name == "--format" && value == "json") refuse({}, "--format takes text or csv; for JSON, pass --json");
  const std::vector<std::string> names(choices.begin(), choices.end());
  refuse({}, fmt::format("{} takes one of {}, not '{}'{}", name, fmt::join(names, ", "), value,
                         suggestion(value, names)));
}

std::optional<std::uint64_t> Arguments::count(std::string_view name, std::uint64_t least,
                                              std::uint64_t most) const {
  const auto value = text(name);
  return value ? std::optional(parse_count(name, *value, least, most)) : std::nullopt;
}

std::optional<double> Arguments::number(std::string_view name, bool may_be_zero) const {
  const auto value = text(name);
  if (!value) return std::nullopt;
  double amount = 0;
  const auto [end, fault] = std::from_chars(value->data(), value->data() + value->size(), amount);
  if (fault != std::errc() || *end != '\0' || !std::isfinite(amount) || std::signbit(amount) ||
      (amount == 0 && !may_be_zero))
    refuse_value(name, *value, may_be_zero ? "a number from 0 up" : "a positive number");
  return amount;
}

std::optional<double> Arguments::seconds(std::string_view name) const {
  const auto value = text(name);
  if (!value) return std::nullopt;
  const std::map<std::string, double> units{{"", 1}, {"s", 1}, {"ms", 1e-3}, {"m", 60}, {"h", 3600}};
  const auto [amount, unit] = split_quantity(*value);
  if (amount == 0 || !units.contains(unit)) refuse_value(name, *value, "a positive number of seconds");
  return amount * units.at(unit);
}

std::optional<std::uint64_t> Arguments::bytes(std::string_view name) const {
  const auto value = text(name);
  if (!value) return std::nullopt;
  auto [amount, unit] = split_quantity(*value);
  if (unit.ends_with('b')) unit.resize(unit.size() - (unit.size() == 3 && unit[1] == 'i' ? 2 : 1));
  const std::map<std::string, int> shifts{{"", 0}, {"k", 10}, {"m", 20}, {"g", 30}, {"t", 40}};
  if (amount == 0 || !shifts.contains(unit)) refuse_value(name, *value, "a size such as 500M or 4G");
  return static_cast<std::uint64_t>(std::min(std::ldexp(amount, shifts.at(unit)), 0x1p62));
}

void Arguments::exclude(std::string_view one, std::string_view other) const {
  if (has(one) && has(other)) refuse({}, fmt::format("{} and {} cannot be used together", one, other));
}

}  // namespace retort::cli

// What the user typed. Each value is checked as it is asked for, and a bad one throws an input error.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace retort::cli {

struct Arguments {
  std::vector<std::string> operands;
  /// By long name. A flag has one empty value.
  std::map<std::string, std::vector<std::string>, std::less<>> options;

  bool has(std::string_view name) const { return options.contains(name); }
  std::optional<std::string> text(std::string_view name) const;
  std::vector<std::string> texts(std::string_view name) const;
  /// The value, which must be one of `choices`; the first of them if the option is absent.
  std::string choice(std::string_view name, std::initializer_list<std::string_view> choices) const;
  std::optional<std::uint64_t> count(std::string_view name, std::uint64_t least = 0,
                                     std::uint64_t most = UINT64_MAX) const;
  std::optional<double> seconds(std::string_view name) const;
  std::optional<std::uint64_t> bytes(std::string_view name) const;
  /// Refuses the two options together.
  void exclude(std::string_view one, std::string_view other) const;
};

/// A decimal whole number in the range, as the value of the option `name`.
std::uint64_t parse_count(std::string_view name, std::string_view value, std::uint64_t least,
                          std::uint64_t most);

constexpr std::uint64_t most_threads = 1024;

}  // namespace retort::cli

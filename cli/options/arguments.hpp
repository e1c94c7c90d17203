// What the user typed. Each value is checked as it is asked for, and a bad one throws an input error.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace retort::cli {

struct Arguments {
  std::vector<std::string> operands;
  /// By long name. A flag has one empty value.
  std::map<std::string, std::vector<std::string>, std::less<>> options;
  std::vector<std::string> order;  ///< The options' long names as they were typed, repeats repeated.

  bool has(std::string_view name) const { return options.contains(name); }
  std::optional<std::string> text(std::string_view name) const;
  std::vector<std::string> texts(std::string_view name) const;
  /// The enumerator whose name is given; the first if the option is absent. `names` are in their order.
  template <typename Enumeration>
  Enumeration choice(std::string_view name, std::span<const std::string_view> names) const {
    return static_cast<Enumeration>(position_among(name, names));
  }
  std::optional<std::uint64_t> count(std::string_view name, std::uint64_t least = 0,
                                     std::uint64_t most = UINT64_MAX) const;
  /// Finite, and positive or if allowed 0.
  std::optional<double> number(std::string_view name, bool may_be_zero) const;
  std::optional<double> seconds(std::string_view name) const;
  std::optional<std::uint64_t> bytes(std::string_view name) const;
  /// Refuses the two options together.
  void exclude(std::string_view one, std::string_view other) const;

 private:
  std::size_t position_among(std::string_view name, std::span<const std::string_view> choices) const;
};

/// A decimal whole number in the range, as the value of the option `name`.
std::uint64_t parse_count(std::string_view name, std::string_view value, std::uint64_t least,
                          std::uint64_t most);

constexpr std::uint64_t most_threads = 1024;

}  // namespace retort::cli

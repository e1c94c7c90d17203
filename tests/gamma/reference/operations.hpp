// The expressions of random programs: the text of each, and its values.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace retort::gamma::reference {

/// Every value is held as a small number: a `Float` as quarters, which both sides compute exactly, the string
/// `"s3"` as 3, and a huge `Int` as what it exceeds `least_huge` by.
enum class Type { integer, real, string, huge, truth };
/// Some huge numbers fit in 63 bits, and some do not.
constexpr std::int64_t least_huge = (std::int64_t{1} << 62) - 2;

/// In the texts, `L` and `R` stand for the operands.
struct Operation {
  enum Trait {
    total,
    guarded,  ///< It has no value where its guard, which the reaction must test, does not hold.
    partial,
    ambiguous,  ///< It has a second value.
    large       ///< A chain of these could overflow, so they serve only as priorities.
  };
  using Function = std::optional<int> (*)(int, int);

  std::string_view text;
  Type operands;
  Type result;
  Function value;
  Trait trait = total;
  std::string_view guard = {};
  Function second = nullptr;
};

std::span<const Operation> operations();
const Operation& operation(std::string_view text, Type operands = Type::integer);

/// The ACRWL functions that the texts call.
extern const std::string_view functions_text;

}  // namespace retort::gamma::reference

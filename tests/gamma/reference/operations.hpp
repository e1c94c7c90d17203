// The expressions of random programs: the text of each, and its values.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

namespace retort::gamma::reference {

/// A `Float` is held as a number of quarters, which both sides compute exactly.
enum class Type { integer, real, truth };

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

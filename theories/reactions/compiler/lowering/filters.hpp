// Turns the conditions of a loop into a `skip` instruction, for vector code.
#pragma once

#include <optional>
#include <span>

#include "theories/reactions/compiler/lowering/expressions.hpp"

namespace retort::compiled {

/// `cells` are the patterns of the loop's slot, and `columns` the addresses of its columns. The first two
/// operands are left to the caller. Nothing if no condition is made of numbers and comparisons alone.
std::optional<Instruction> skip_for(std::span<const Term> conditions, std::span<const Term> cells,
                                    std::span<const Operand> columns, Expressions& scope);

}  // namespace retort::compiled

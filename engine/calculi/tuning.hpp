// The numbers that steer the search of the calculi. None changes which answers there are.
#pragma once

#include <cstddef>
#include <cstdint>

namespace retort::calculi::tuning {

/// Simplifications follow one another at no cost, up to this many. Then other goals have a turn.
constexpr std::size_t longest_run = 256;

// What a step adds to the cost of a derivation.

/// More than nothing, which makes the search fair.
constexpr std::uint64_t forced_step = 1;
/// One of several rules or elements. It multiplies the goals.
constexpr std::uint64_t choice = 16;
/// Mutations by the axioms themselves can go on for ever, and most lead nowhere new.
constexpr std::uint64_t mutation = 48;
/// Facing a variable, or on the second side, a mutation mostly respells what another derivation finds.
constexpr std::uint64_t respelling = 4 * mutation;

/// How deep in operators and connectives to look for a value. Deeper than conditions are written, and it
/// bounds the recursion.
constexpr std::size_t deepest_peek = 24;

}  // namespace retort::calculi::tuning

// Draws whole programs.
#pragma once

#include "tests/gamma/reference/dice.hpp"
#include "tests/gamma/reference/sketch.hpp"

namespace retort::gamma::reference {

/// The longest run of a large case that is followed.
constexpr int most_steps = 300;

/// One with so few states that `behaviour_of` finds them all.
Sketch draw_small_sketch(Dice& dice);
/// One with some dozens of elements, and no `output`. Most of them end.
Sketch draw_large_sketch(Dice& dice);

}  // namespace retort::gamma::reference

// Draws one reaction.
#pragma once

#include "tests/gamma/reference/dice.hpp"
#include "tests/gamma/reference/sketch.hpp"

namespace retort::gamma::reference {

using Kinds = std::vector<Element::Kind>;

/// More copies than a reaction spells out as patterns.
constexpr int crowd = 66;

/// How often each form is drawn, in percent. A program uses few forms heavily, so that a fast path for one is
/// not always spoilt by another.
struct Odds {
  int given = 0;
  int unless = 0;
  int ensure = 0;
  int derivation = 0;  ///< A whole reaction of `given` and `ensure`.
  int source = 0;      ///< One that removes nothing, and is stopped by `unless`.
  int fixed_priority = 0;
  int computed_priority = 0;
  int let = 0;
  int computed_field = 0;
  int batch = 0;
  int copies = 0;
  int closeness = 0;
  int calls = 0;  ///< Where an operation that calls a function is drawn, that it stays.
};

Rule draw_rule(Dice& dice, const Odds& odds, const Kinds& kinds);
/// Of Datalog.
Rule draw_derivation(Dice& dice, const Odds& odds, Element::Kind head, const Kinds& present,
                     const Kinds& absent);
/// For `output`.
Item draw_selection(Dice& dice, const Odds& odds, const Kinds& kinds);

Formula constant(int number, Type type = Type::integer);

}  // namespace retort::gamma::reference

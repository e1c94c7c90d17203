// Reactions with their counts and ranges spelled out and their variables checked, ready to be typed.
#pragma once

#include <vector>

#include "gamma/typing/vocabulary.hpp"

namespace retort::gamma {

/// The most patterns, and the most products, that one reaction may have.
constexpr std::size_t widest_reaction = 1000;

/// Each `_` has a name of its own, and a parameter that is a literal is replaced by it.
struct SpelledReaction {
  const WrittenReaction* written;
  std::vector<std::string> variables;
  Expressions patterns;  ///< Those replaced, then those kept.
  std::size_t replaced = 0;
  Expressions conditions;
  Expressions products;
};

std::vector<SpelledReaction> spell_reactions(const Description& description, const Vocabulary& vocabulary,
                                             Names& names, Context& context);

/// Calls the visitor for each integer literal, always in the same order.
template <typename Visitor>
void walk_integers(SpelledReaction& reaction, const Visitor& visitor) {
  for (Expressions* expressions : {&reaction.patterns, &reaction.conditions, &reaction.products}) {
    walk_each(*expressions, [&](Expression& part) {
      if (part.kind == Syntax::integer) visitor(part);
    });
  }
}

}  // namespace retort::gamma

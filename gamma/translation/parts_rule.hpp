// A reaction that a plain rule cannot say is built directly. Its expressions still have to be typed and
// elaborated, so they travel through the compiler in a rule that nothing calls, one in each condition:
//
//     parts(x, y) -> True <== element(Edge(x, y)), part(x < y), element(Path(x, y))
#pragma once

#include "gamma/typing/spelled_reaction.hpp"
#include "theories/reactions/reaction.hpp"

namespace retort::gamma {

/// `element` is declared on the type of the multiset's elements, and `part` takes any type.
syntax::Rule parts_rule(const SpelledReaction& spelled, std::string name, const std::string& element,
                        const std::string& part);

/// From what that rule has become.
Reaction reaction_from_parts(const Program& program, const SpelledReaction& spelled, const Rule& rule);

}  // namespace retort::gamma

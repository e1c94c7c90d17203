// Types a GAMMA program, whose one multiset may hold elements of several types.
#pragma once

#include <vector>

#include "gamma/typing/instances.hpp"
#include "gamma/typing/names.hpp"
#include "gamma/typing/vocabulary.hpp"

namespace retort::gamma {

/// It refers to the description that it was made from.
struct Typing {
  Names names;
  Vocabulary vocabulary;
  std::vector<Step> steps;
  std::vector<SpelledReaction> reactions;
  std::vector<std::vector<Signature>> instances;  ///< Of each reaction.
  std::vector<syntax::Constructor> molecules;     ///< The undeclared constructors.
  std::vector<Type> types;                        ///< Of all elements, patterns and products, each once.
  std::vector<std::size_t> listed_types;          ///< For each item of the multiset, a place in `types`.
  bool has_idle_reaction = false;                 ///< One that can meet no element.
};

/// Throws the errors that it finds, and warns of reactions that can meet no element.
Typing type_program(const Description& description, Context& context);

}  // namespace retort::gamma

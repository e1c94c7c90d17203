// Follows which types of element a program can hold, and gives each reaction an instance for each that it
// meets.
#pragma once

#include <span>
#include <vector>

#include "gamma/typing/signatures.hpp"

namespace retort::gamma {

/// The most types of element in one program, and the most instances of one reaction.
constexpr std::size_t most_element_types = 100;
constexpr std::size_t most_instances = 1000;

/// How one reaction fares with the elements that can be there in its stage.
struct Meeting {
  /// With no type variable. A reaction that meets nothing still has one.
  std::vector<Signature> instances;
  bool meets_nothing = false;
  /// If it meets nothing: the patterns that fit no element, and the types that there are.
  std::vector<std::size_t> unmet_patterns;
  std::vector<Type> offered;
  /// It meets Int elements as written, and so not the Float ones that it would meet if there were no others.
  bool passes_over_floats = false;
};

struct ElementTypes {
  std::vector<Type> samples;  ///< With no type variable.
  std::vector<Meeting> reactions;
};

ElementTypes find_element_types(const Signatures& signatures, const Expressions& samples,
                                std::span<const SpelledReaction> reactions, Budget& budget);

}  // namespace retort::gamma

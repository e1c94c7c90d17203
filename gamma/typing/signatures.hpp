// Asks the language's own inference for the types of patterns, products and elements.
#pragma once

#include <span>
#include <vector>

#include "gamma/typing/spelled_reaction.hpp"
#include "gamma/typing/vocabulary.hpp"

namespace retort::gamma {

/// The types of a reaction's parts. An integer literal may be a Float, so that `x > 0` can serve a Float `x`.
struct Signature {
  std::vector<Type> patterns;
  std::vector<Type> products;  ///< Those of batches too.
  std::vector<Type> absences;  ///< A variable stands for any element.
  std::vector<Type> numbers;   ///< The priority, then the rate.
  std::vector<Type> integers;  ///< In the order of `walk_integers`.
  /// Only in an instance: for each absence, all the types of element that it meets.
  std::vector<std::vector<Type>> excluded;

  bool operator==(const Signature&) const = default;
};

struct Signatures {
  std::vector<Signature> reactions;  ///< Each has type variables of its own.
  std::vector<Type> samples;
  /// The undeclared constructors, with the types of their fields.
  std::vector<syntax::Constructor> molecules;
};

/// Demands a type of one pattern.
struct TypeHint {
  std::size_t reaction;
  std::size_t pattern;
  Type type;
};

/// Samples are elements of the first multiset, at least one of each form. Throws the type errors.
Signatures infer_signatures(const Vocabulary& vocabulary, std::span<const SpelledReaction> reactions,
                            const Expressions& samples, std::span<const TypeHint> hints, Names names,
                            Context& context);

}  // namespace retort::gamma

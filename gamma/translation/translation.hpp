// A GAMMA program as engines see it: an ACRWL program, and the reactions found in its rules.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/base/limits/budget.hpp"
#include "engine/tables/contents.hpp"
#include "gamma/input/description.hpp"
#include "theories/reactions/reaction.hpp"

namespace retort::gamma {

/// The most elements that a goal may spell out, for `--emit` and the general engines.
constexpr std::uint64_t most_elements_in_goal = 10'000'000;

struct NamedReaction {
  std::string name;  ///< As written, with its stage if that name is taken. No two are equal.
  Span span;
  std::string types;  ///< What it meets and makes, as in `Int, Int -> Int; Float, Float -> Float`.
};

struct Stage {
  std::vector<Reaction> reactions;   ///< One for each combination of types that a user's reaction meets.
  std::vector<std::size_t> origins;  ///< For each of those, a place in `Translation::reactions`.
};

/// The functions that do what a step does.
struct StepFunctions {
  Symbol settle;   ///< Takes a multiset to one stable multiset.
  Symbol explore;  ///< Takes it to every one.
};

/// A name of `watch`. Its pattern is as a `Selection` takes it, once for each type that it meets.
struct Watched {
  std::string name;
  std::vector<Reaction> patterns;
};

/// Its spans point into the sources of the context that loaded it.
struct Translation {
  /// The element, pattern or shape as the user knows it.
  Term unwrap(Term element) const;
  void unwrap(Contents& contents) const;
  bool has_rates() const;
  /// An element in the user's terms, cut short if it is very long.
  std::string show(Term element) const;

  /// The multiset as one term, with its elements in the order of the parts.
  Term spelled_out(const Contents& contents, Budget& budget) const;
  /// `stages(contents) == result`, by `settle` or by `explore`.
  Goal goal(const Contents& contents, Symbol StepFunctions::* function, Budget& budget) const;

  std::string name;
  std::unique_ptr<Program> program;
  std::vector<NamedReaction> reactions;
  std::vector<Stage> stages;
  std::vector<Step> steps;               ///< The order in which the stages run.
  std::vector<StepFunctions> functions;  ///< For each of those.
  std::vector<Reaction>
      output;  ///< The patterns of what is printed, as a `Selection` takes them; none for all.
  std::optional<Symbol> output_function;
  std::vector<Watched> watched;  ///< Empty without the key `watch`.
  std::vector<Symbol> wrappers;  ///< The constructors that let elements of several types share a multiset.
  // Names that the program does not use.
  std::string result_variable;
  std::string range_function;
  std::string count_function;
};

}  // namespace retort::gamma

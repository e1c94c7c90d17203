// Writes a typed GAMMA program as an ACRWL module: a function for each reaction, and those that run them.
//
// A multiset has one type. So where elements have several, each type gets a wrapper, such as `OfInt(Int)`,
// among the undeclared constructors, and a reaction has a rule for each combination of types that it meets.
#pragma once

#include <string>
#include <vector>

#include "gamma/translation/stage_writer.hpp"
#include "gamma/typing/typing.hpp"

namespace retort::gamma {

struct WrittenModule {
  /// A reaction at one combination of types, with its elements wrapped.
  struct Instance {
    SpelledReaction reaction;
    std::string parts;  ///< The function that holds its parts, as in parts_rule.hpp.
  };
  struct Function {
    std::string name;                 ///< Empty for a pattern of `output` or `watch`.
    std::vector<Instance> instances;  ///< Empty if its rules are plain, and can be read back.
  };

  syntax::Module module;
  std::vector<Function> functions;    ///< For each of the typing's reactions.
  std::vector<Runners> steps;         ///< For each of the typing's steps.
  std::string output;                 ///< Keeps what `output` asks for; empty without that key.
  std::vector<std::string> wrappers;  ///< For each of the typing's types; empty where it needs none.
  std::vector<std::string> hidden;    ///< Functions that only carry parts, and are not to be printed.
};

/// Adds to the typing's names.
WrittenModule write_module(Typing& typing, const Budget& budget);

}  // namespace retort::gamma

// What a program's expressions may refer to: its functions, its parameters, and constructors that it never
// declared.
#pragma once

#include <string>

#include "gamma/typing/names.hpp"

namespace retort::gamma {

struct Vocabulary {
  /// Each parameter is a function of no arguments. The undeclared constructors, if there are any, make up the
  /// last type, in the order of their names and with their fields left to inference.
  syntax::Module module;
  Type molecule;
  bool has_molecules = false;
};

Vocabulary vocabulary_of(const Description& description, Names& names, Diagnostics& diagnostics);

/// Warns of a constructor that a reaction looks for and nothing makes, and says for each reaction whether it
/// did.
std::vector<bool> warn_of_unmade_constructors(const Description& description, Context& context);

/// Records an error for each name in the expression that is neither a constant nor a variable.
void check_names(const Expression& expression, const NameSet& constants, const NameSet& variables,
                 std::string_view complaint, Diagnostics& diagnostics);

}  // namespace retort::gamma

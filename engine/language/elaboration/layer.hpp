// Adds one module to a program. The built-ins, the prelude and the user's module are added in turn.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "engine/base/context.hpp"
#include "engine/language/elaboration/first_order.hpp"
#include "engine/language/program/program.hpp"
#include "engine/language/syntax/tree.hpp"
#include "engine/language/types/unifier.hpp"

namespace retort {

/// Each step records its errors in the context and goes on, so that one run reports many.
struct Layer {
  const syntax::Module& module;
  Origin origin;
  Program& program;
  Context& context;
  Unifier unifier{context.budget};
  FirstOrderCheck first_order{program, unifier, context.budget};
  absl::flat_hash_map<std::string, std::size_t> datatypes;  ///< Their places in the program, by name.

  /// Types and their constructors.
  void declare_data();
  /// Every function that has a rule or a declared type.
  void declare_functions();
  void mark_tabled();
  void add_axioms();
  /// Infers the types that are not declared, callees first.
  void add_rules();
  /// Writes the inferred types of `_` fields into the signature.
  void fill_holes();
};

}  // namespace retort

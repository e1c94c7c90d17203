// The ACRWL functions in library.acrwl, which the rules of a problem that is not plain call.
#pragma once

#include <absl/container/flat_hash_set.h>

#include "engine/base/context.hpp"
#include "engine/language/syntax/tree.hpp"

namespace retort::planner {

/// The constructors that come first in the type `Object`, and those of the type `Change`.
constexpr std::array library_objects = {"Number", "Fraction", "Undefined", "Any"};
constexpr std::array library_changes = {"Need",   "Take",     "Give",  "Erase",
                                        "Ensure", "Increase", "Scale", "Assign"};

/// The names that no variable of a rule may have: those of the library's functions, and of the prelude's.
const absl::flat_hash_set<std::string>& function_names(Context& context);

/// Adds `execPlan`, and the library's functions that the module can then reach.
void add_library(syntax::Module& module, Context& context);

}  // namespace retort::planner

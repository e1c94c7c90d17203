// The ACRWL text that is built into Retort, parsed once.
#pragma once

#include "engine/base/context.hpp"
#include "engine/language/program/program.hpp"
#include "engine/language/syntax/tree.hpp"

namespace retort {

const syntax::Module& builtin_module(Context& context);
const syntax::Module& prelude_module(Context& context);

/// The part of the prelude that the module can reach. `builtins` holds the built-in functions. If the module
/// calls something unknown, this is the whole prelude, so that the error can suggest a name from it.
syntax::Module prelude_called_by(const syntax::Module& module, const Program& builtins, Context& context);

/// Once the prelude is in the program: `foldl` on numbers is another function there, which has no name of its
/// own.
void hide_strict_fold(Program& program);

}  // namespace retort

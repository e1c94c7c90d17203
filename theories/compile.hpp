// Builds programs that are ready to run: checked, and with a theory for each type that has axioms.
#pragma once

#include <memory>

#include "engine/base/context.hpp"
#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/syntax/tree.hpp"

namespace retort {

std::unique_ptr<Program> compile(const syntax::Module& module, Context& context,
                                 Prelude prelude = Prelude::whole);
std::unique_ptr<Program> compile(const Source& acrwl, Context& context);
/// Drops the warnings, which another compilation gives. What was recorded earlier stays as it is.
std::unique_ptr<Program> compile_quietly(const syntax::Module& module, Context& context, Prelude prelude);

}  // namespace retort

// Tells a function's bare name, as in `filter(even, xs)`, from a variable.
#pragma once

#include "gamma/input/description.hpp"

namespace retort::gamma {

/// GAMMA searches for no variable. So in a call's arguments or in a `let`, a name that is neither a variable
/// nor a constant can only be a function, if there is one. This writes it as `even()`, which always is.
void mark_function_names(Expression& expression, const Description& description, const NameSet& variables,
                         Context& context);

}  // namespace retort::gamma

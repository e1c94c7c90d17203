// Which values a lazy program is sure to evaluate in full. Only those may be evaluated ahead for an engine,
// since any other may be undefined, endless or an error without harm.
#pragma once

#include "theories/reactions/reaction.hpp"

namespace retort::loops {

/// True only if the expression has no full value unless the variable has one.
bool needs(const Program& program, Term expression, Term variable);

/// True only if all of each element that the reaction takes is needed by a condition or by a product.
bool needs_its_elements(const Program& program, const Reaction& reaction);

}  // namespace retort::loops

// Going under binders, and substitution (sections 3 and 4). The kernel opens a binder with a fresh variable
// before it looks inside, so what it substitutes has no loose bound variable and nothing can be captured.
// Shared parts can make a walk exponential, so each one polls the budget.
#pragma once

#include "theories/dependent/workspace.hpp"

namespace retort::dependent {

/// The body of `x.body`, with the value for `x`.
Term open(Workspace& workspace, const Term& binder, const Term& value);
/// The binder `variable.body`.
Term close(Workspace& workspace, const Term& variable, const Term& body);
Term substitute(Workspace& workspace, const Term& term, const Term& variable, const Term& value);
bool mentions(Workspace& workspace, const Term& term, const Term& variable);

/// The first place where the term refers to the binder `index` levels above it, or none.
Term first_occurrence(Workspace& workspace, const Term& term, std::uint32_t index);
/// Equal but for the names of bound variables.
bool alpha_equivalent(Workspace& workspace, const Term& left, const Term& right);

}  // namespace retort::dependent

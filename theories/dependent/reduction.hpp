// Reduction (sections 5 and 11.1). Each contraction is one step of the budget.
#pragma once

#include "theories/dependent/workspace.hpp"

namespace retort::dependent {

/// Definition 7: what the eliminator makes of `head` in its first place, or none if that is no redex.
Term contract(Workspace& workspace, const Term& eliminator, const Term& head);

/// Reduces and unfolds until the top is a constructor, or eliminators that wait for a variable.
Term head_normalize(Workspace& workspace, Term term);

Term normalize(Workspace& workspace, const Term& term);

}  // namespace retort::dependent

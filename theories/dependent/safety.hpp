// Inertness and safe occurrence (section 7). A variable occurs safely if no value put for it makes a new
// redex, and so unification can find that value. Both look through annotations and unfold definitions.
#pragma once

#include "theories/dependent/workspace.hpp"

namespace retort::dependent {

/// Whether the term keeps its top, and an eliminator its first part's, however it is reduced.
bool is_inert(const Term& term);

struct UnsafeOccurrence {
  Term occurrence;  ///< None if every occurrence is safe.
  const char* why = "";
};

/// The first unsafe occurrence of the variable that the binder binds.
UnsafeOccurrence find_unsafe_occurrence(Workspace& workspace, const Term& binder);

}  // namespace retort::dependent

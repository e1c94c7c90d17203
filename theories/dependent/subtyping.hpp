// Algorithmic subtyping (section 11). A derivation yields a coercion, which inserts the arguments and the
// `fun`s that `forall` leaves implicit.
#pragma once

#include "theories/dependent/unification.hpp"

namespace retort::dependent {

/// A rule that failed, and why. Subtyping throws it, and typing adds the position.
struct Misfit {
  const char* rule;
  Clash clash;
  /// A `forall` under `U` or `F` took part, so the types had to fit both ways.
  bool invariance = false;
};

/// The term, of the type `from`, as one of the type `to`. It is the very same term if the types are
/// equivalent.
Term coerce(Workspace& workspace, const Term& term, const Term& from, const Term& to);

/// The judgement alone, which has no term for a result.
void require_subtype(Workspace& workspace, const Term& from, const Term& to);

}  // namespace retort::dependent

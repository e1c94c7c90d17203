// Equivalence and unification (section 8). On terms without unknowns they are the same judgement.
#pragma once

#include <optional>

#include "theories/dependent/workspace.hpp"

namespace retort::dependent {

/// Why two terms or types do not agree: a sentence in which `{0}`, `{1}` and `{2}` stand for the terms.
struct Clash {
  const char* sentence;
  Term first;
  Term second;
  Term third;
};

/// Definition 20: solves unknowns so that the two terms of one type are equivalent, or says why it cannot.
/// An unknown takes only a term that has no unknowns, and whose variables are all older than itself.
std::optional<Clash> unify(Workspace& workspace, const Term& left, const Term& right);

}  // namespace retort::dependent

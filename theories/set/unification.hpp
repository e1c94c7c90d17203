// Solves an equation between two sets whose spines are evaluated.
#pragma once

#include "theories/multiset/collection.hpp"

namespace retort {

void unify_sets(Machine& machine, const CollectionTheory& theory, Spine a, Spine b);

}  // namespace retort

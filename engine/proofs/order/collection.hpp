// The linear rules of a type that its theory takes for a multiset or a set, each by its role.
#pragma once

#include <optional>

#include "engine/calculi/linear_axioms.hpp"

namespace retort::proofs {

struct CollectionAxioms {
  const Rule* exchange = nullptr;     ///< `c(x, c(y, r)) -> c(y, c(x, r))`
  const Rule* expansion = nullptr;    ///< `c(x, r) -> c(x, c(x, r))`
  const Rule* contraction = nullptr;  ///< `c(x, c(y, r)) -> c(x, r) <== x == y`

  bool is_set() const { return expansion != nullptr; }
};

/// Of an algebraic constructor. Nothing if its type is no collection.
std::optional<CollectionAxioms> as_collection(const Program& program, const LinearAxioms& axioms,
                                              Symbol constructor);

}  // namespace retort::proofs

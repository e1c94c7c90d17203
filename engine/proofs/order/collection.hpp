// Recognises the axioms of multisets and sets among a datatype's linear rules.
#pragma once

#include <optional>
#include <span>

#include "engine/program/program.hpp"

namespace retort::proofs {

struct CollectionAxioms {
  const Rule* exchange = nullptr;     ///< `c(x, c(y, r)) -> c(y, c(x, r))`
  const Rule* expansion = nullptr;    ///< `c(x, r) -> c(x, c(x, r))`
  const Rule* contraction = nullptr;  ///< `c(x, c(y, r)) -> c(x, r) <== x == y`

  bool is_set() const { return expansion != nullptr; }
};

/// Nothing if the rules are any others, or more.
std::optional<CollectionAxioms> as_collection(TermStore& terms, std::span<const Rule> rules);

}  // namespace retort::proofs

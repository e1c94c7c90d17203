// Writes down a finished evaluation as a GORC proof.
#pragma once

#include <span>

#include "engine/proofs/finding/unfolding.hpp"
#include "engine/proofs/trees/proof.hpp"

namespace retort::proofs {

/// A claim, and the cells that were built from its sides. A side that is a data term needs none.
struct Obligation {
  Claim claim;
  Cell left = no_cell;
  Cell right = no_cell;
};

/// The sides of each joinability must have been joined in the graph.
Proof transcribe(const Graph& graph, std::span<const Obligation> obligations, UnfoldingContext& shared);

}  // namespace retort::proofs

// From GORC to BRC: the easy half of Theorem 4.3.
#pragma once

#include "engine/base/limits/budget.hpp"
#include "engine/proofs/trees/proof.hpp"

namespace retort::proofs {

/// A BRC proof of the same claims. The GORC proof must be sound.
Proof to_brc(const Program& program, const Proof& gorc, const Budget& budget);

}  // namespace retort::proofs

// Finds GORC proofs, whichever engine found the answer.
#pragma once

#include <optional>
#include <span>

#include "engine/base/limits/budget.hpp"
#include "engine/language/solving/strategy.hpp"
#include "engine/proofs/trees/proof.hpp"

namespace retort::proofs {

/// A proof of the joinabilities, in which their variables are constants. Nothing if there is none; but the
/// search may not end then. It is fair, and each rule that it applies is a step of the budget. The strategy
/// serves `fails` and `once`. Throws `Stopped` and `TooLarge`.
std::optional<Proof> prove(const Program& program, std::span<const Claim> claims,
                           const MutationStrategy& strategy, Budget& budget);

}  // namespace retort::proofs

// Checks proofs against the program's rules and axioms. It searches for nothing and uses no solver: all that
// it trusts is the term store, and `apply_primitive` on canonical operands.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "engine/base/limits/budget.hpp"
#include "engine/proofs/trees/proof.hpp"

namespace retort::proofs {

/// Why the proof does not prove these claims, one for each root; nothing if it does.
std::optional<std::string> find_flaw(const Program& program, const Proof& proof,
                                     std::span<const Claim> claims, Budget& budget);

/// The goal's statements with these values for its variables: what a proof of an answer must prove.
std::vector<Claim> claims_of(const Program& program, const Goal& goal, std::span<const Term> values,
                             Poller poller = {});

}  // namespace retort::proofs

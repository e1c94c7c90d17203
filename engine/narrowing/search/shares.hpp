// Spreads a long `solutions` over the workers that a round leaves idle.
//
// The values of a function that is not tabled have no consumers, so the alternatives of its branch are
// independent. They are split off as *shares*, each a branch like any other, whose answers go to the table.
// The branch that asked goes on once all shares are over. A set has no order, so the result is the same.
#pragma once

#include <span>

#include "engine/base/threads/workers.hpp"
#include "engine/narrowing/machine/machine.hpp"

namespace retort {

/// Call it at each pause of the search. Makes its first share, if that is possible and worth while.
void share_if_long(Subsearch& search, bool at_once);

/// Gives each machine up to `quantum` steps on the shares, and returns the most that one took.
std::uint64_t run_shares(Subsearch& search, std::span<Machine* const> machines, Workers& workers,
                         std::uint64_t quantum);

}  // namespace retort

// Orders the loops of one join greedily, by the estimated number of rows that each would visit. Columns are
// taken to be independent, as in System R (Selinger and others, 1979). Every order finds the same
// combinations.
#pragma once

#include "theories/reactions/compiler/plan/plan.hpp"

namespace retort::compiled {

/// Greedily takes next the slot with the fewest candidates. Each level gets all the keys and bounds that it
/// could use; which of them an index will serve is decided later, for all joins together.
Join order_join(TermStore& terms, const Plan& plan, Store& store, std::size_t form, std::size_t driver);

/// Gives each level the `after` that spares it a second order of symmetric slots, from `first_level` on.
void break_symmetries(const Plan& plan, Join& join, std::size_t first_level);

}  // namespace retort::compiled

// Orders the loops of one join greedily, by the estimated number of rows that each would visit. Columns are
// taken to be independent, as in System R (Selinger and others, 1979). Every order finds the same
// combinations.
#pragma once

#include "theories/reactions/compiler/plan/plan.hpp"

namespace retort::compiled {

/// After the given slots, of which the first is the driver, it greedily takes the slot with the fewest
/// candidates. Each level gets all the keys and bounds that it could use; which of them an index will serve
/// is decided later, for all joins together.
Join order_join(const Program& program, const Plan& plan, Store& store, std::size_t form,
                std::span<const std::size_t> first_slots);
/// Before its storage is chosen.
bool has_computed_key(const Join& join);
bool has_tree(const Join& join);

/// Gives each level the `after` that spares it a second order of symmetric slots, from `first_level` on.
void break_symmetries(const Plan& plan, Join& join, std::size_t first_level);

}  // namespace retort::compiled

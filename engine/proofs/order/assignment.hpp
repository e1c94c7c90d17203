// Bipartite matching, for comparing collections element by element.
#pragma once

#include <cstddef>
#include <functional>

namespace retort::proofs {

/// Whether each of the takers can have an item of its own that suits it.
bool can_assign(std::size_t takers, std::size_t items,
                const std::function<bool(std::size_t taker, std::size_t item)>& suits);

}  // namespace retort::proofs

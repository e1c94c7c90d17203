// Strongly connected components of a directed graph.
#pragma once

#include <cstddef>
#include <vector>

namespace retort {

/// `successors[n]` lists where node `n` leads. A component comes after all those that it leads to.
std::vector<std::vector<std::size_t>> strong_components(
    const std::vector<std::vector<std::size_t>>& successors);

}  // namespace retort

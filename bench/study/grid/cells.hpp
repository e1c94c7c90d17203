// Spells a grid out into its cells.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "bench/study/study.hpp"
#include "bench/study/trials/subject.hpp"

namespace retort::measuring {

constexpr std::size_t most_cells = 100'000;

/// Refuses unknown names and empty axes. `strategies` are those that are registered.
void check_grid(const Grid& grid, const std::vector<std::string>& strategies);

/// Each cell names what will really run, so combinations that come to the same are one cell. Refuses an
/// option or a parameter that none of the files can use.
std::vector<Cell> cells_of(const Grid& grid, std::span<const Subject> subjects,
                           const std::vector<std::string>& strategies);

}  // namespace retort::measuring

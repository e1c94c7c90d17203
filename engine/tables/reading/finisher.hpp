// Makes the terms of the cells that `RowParser` left for later, as they need a term store.
#pragma once

#include <span>

#include "engine/language/program/program.hpp"
#include "engine/tables/reading/options.hpp"

namespace retort::tables {

/// Finishes some cells of one column.
void finish_cells(std::span<Term> cells, CellType type, const Source& source, char separator,
                  const Program& program, const Budget& budget);

}  // namespace retort::tables

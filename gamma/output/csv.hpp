// `--format csv`: a result as a table that `Input` reads back, and that a spreadsheet opens safely.
#pragma once

#include "engine/language/program/program.hpp"
#include "gamma/output/blocks.hpp"

namespace retort::gamma {

/// One line for each element, and no header. A tuple or a constructor gives a cell for each field; where the
/// elements have several constructors, the name comes first.
void write_csv(const Program& program, const SortedContents& elements, Workers& workers,
               const gamma::TextSink& write);

}  // namespace retort::gamma

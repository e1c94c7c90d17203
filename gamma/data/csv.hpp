// `--format csv`: a result as a table that `Input` reads back, and that a spreadsheet opens safely.
#pragma once

#include <functional>
#include <string_view>

#include "engine/limits/workers.hpp"
#include "engine/program/program.hpp"
#include "theories/multiset/contents/sorted.hpp"

namespace retort::data {

/// One line for each element, and no header. A tuple or a constructor gives a cell for each field; where the
/// elements have several constructors, the name comes first. `write` is called on this thread with a
/// megabyte or so at a time, and may throw to stop.
void write_csv(const Program& program, const SortedContents& elements, Workers& workers,
               const std::function<void(std::string_view)>& write);

}  // namespace retort::data

// Turns a multiset's rows into text on all threads, a block at a time, and writes the blocks in order.
#pragma once

#include <functional>
#include <string_view>

#include "engine/base/threads/workers.hpp"
#include "gamma/output/row_printer.hpp"

namespace retort::gamma {

/// Called with whole elements, a megabyte or less at a time, on one thread after another. It may throw to
/// stop.
using TextSink = std::function<void(std::string_view)>;

void write_in_blocks(const SortedContents& elements, const RowStyle& style, Workers& workers,
                     const TextSink& write, Poller poller = {});

}  // namespace retort::gamma

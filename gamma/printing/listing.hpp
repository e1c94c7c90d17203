// Writes a multiset's elements in sorted order, a block at a time.
#pragma once

#include <functional>
#include <string_view>

#include "engine/limits/workers.hpp"
#include "engine/program/program.hpp"
#include "theories/multiset/contents/sorted.hpp"

namespace retort::gamma {

enum class Listing {
  lines,   ///< One element a line.
  commas,  ///< Between commas, on one line that is not ended.
  json,    ///< As JSON strings between commas.
};

/// `write` is called on this thread with a megabyte or so at a time, and may throw to stop.
void list_elements(const Program& program, const SortedContents& elements, Listing listing, Workers& workers,
                   const std::function<void(std::string_view)>& write);

/// Some `most` of the elements, or all if there are no more. It takes no time to speak of.
Contents some_of(Contents contents, std::uint64_t most);

}  // namespace retort::gamma

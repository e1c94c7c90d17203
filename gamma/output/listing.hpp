// Writes a multiset's elements in sorted order, in the language's syntax.
#pragma once

#include "engine/language/program/program.hpp"
#include "gamma/output/blocks.hpp"

namespace retort::gamma {

enum class Listing {
  lines,   ///< One element a line.
  commas,  ///< Between commas, on one line that is not ended.
  json,    ///< As JSON strings between commas.
};

/// Merged elements come with their counts: `500 of CO2`, or in JSON the member `"CO2":500`.
void list_elements(const Program& program, const SortedContents& elements, Listing listing, Workers& workers,
                   const TextSink& write, Poller poller = {});

}  // namespace retort::gamma

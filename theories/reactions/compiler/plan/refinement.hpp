// What is decided about the forms once the data is known.
#pragma once

#include "engine/tables/contents.hpp"
#include "theories/reactions/compiler/plan/form.hpp"

namespace retort::compiled {

/// Chooses the relations that count their equal elements, lets products take over the rows that they replace,
/// and finds the symmetric slots.
void refine(TermStore& terms, Forms& all, const Contents& contents, CompiledSwitches switches);

/// Whether the multiset has so many copies of something that a relation which does not count should.
bool has_uncounted_copies(const Layout& layout, const Contents& contents);

}  // namespace retort::compiled

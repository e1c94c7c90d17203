// Moves a multiset into the counted store, and out again.
#pragma once

#include "engine/base/limits/budget.hpp"
#include "theories/reactions/store/counted_store.hpp"

namespace retort {

void fill(CountedStore& store, const Contents& contents, TermStore& terms, Budget& budget);

/// A large store comes out as tables, which sort and print far faster than terms, unless a limit leaves no
/// time for that.
Contents contents_of(const CountedStore& store, TermStore& terms, const Budget& budget);

}  // namespace retort

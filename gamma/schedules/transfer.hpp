// Moves a multiset into the counted store, and out again.
#pragma once

#include "engine/limits/budget.hpp"
#include "theories/multiset/soup/soup.hpp"

namespace retort::gamma {

void fill(Soup& soup, const Contents& contents, TermStore& terms, Budget& budget);

/// A large soup comes out as tables, which sort and print far faster than terms, unless a limit leaves no
/// time for that.
Contents contents_of(const Soup& soup, TermStore& terms, const Budget& budget);

}  // namespace retort::gamma

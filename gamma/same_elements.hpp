// Whether a pass of `repeat: stable` has left the multiset as it was.
#pragma once

#include "engine/base/context.hpp"
#include "engine/tables/contents.hpp"

namespace retort::gamma {

/// Equal multisets have equal digests, however their parts are arranged.
std::uint64_t digest_of(const Contents& contents, TermStore& terms, const Budget& budget);

bool have_same_elements(Contents one, Contents other, Context& context);

}  // namespace retort::gamma

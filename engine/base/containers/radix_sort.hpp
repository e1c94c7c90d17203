// Sorts machine words by some of their bits, on all threads.
#pragma once

#include <cstdint>

#include "engine/base/containers/buffer.hpp"
#include "engine/base/limits/poller.hpp"
#include "engine/base/threads/workers.hpp"

namespace retort {

/// Orders the keys by bits `low` up to `high`, and is stable. No key has a bit set from `high` on.
void radix_sort(Buffer<std::uint64_t>& keys, unsigned low, unsigned high, Workers& workers,
                const Poller& poller);

}  // namespace retort

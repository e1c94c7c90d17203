// The numbers that every stage of the planner shares: how many copies there are of a fact, and what a step
// costs.
#pragma once

#include <cstdint>

namespace retort::planner {

using Count = std::int64_t;
using Cost = std::int64_t;

/// The largest count and action cost that a problem may state. Sums of them stay within 64 bits.
constexpr Count max_count = 1'000'000'000;
constexpr Cost max_action_cost = 1'000'000'000'000;

}  // namespace retort::planner

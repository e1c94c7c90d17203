// The minimal solutions in natural numbers of one homogeneous linear equation, by the completion method of
// Fortenbacher (Clausen and Fortenbacher, 1989).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/base/limits/poller.hpp"

namespace retort {

/// A value for each unknown.
using Balance = std::vector<std::uint64_t>;

/// Of `coefficients[0] * x0 + coefficients[1] * x1 + ... = 0`, where no coefficient is 0. Every solution is a
/// sum of these.
std::vector<Balance> minimal_balances(std::span<const std::int64_t> coefficients, Poller poller);

}  // namespace retort

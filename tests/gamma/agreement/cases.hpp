// Tries a check on random programs, and shows the first that fails, shrunk. `RETORT_SEED` in the environment
// picks other programs, and `RETORT_CASES` says how many.
#pragma once

#include <functional>

#include "tests/gamma/agreement/subject.hpp"
#include "tests/gamma/reference/dice.hpp"

namespace retort::gamma::reference {

/// The check throws `Mismatch`. Its dice fall the same while a case shrinks.
void check_small_cases(int cases, const std::function<void(Subject&, const Behaviour&, Dice&)>& check);
void check_large_cases(int cases, const std::function<void(Subject&, Dice&)>& check);

inline constexpr std::array store_schedules = {Schedule::fair, Schedule::random, Schedule::maximal};
constexpr std::array<std::size_t, 3> thread_counts = {1, 2, 8};
constexpr CompiledSwitches always_shared = CompiledSwitches().without(CompiledShortCut::sharing_threshold);

}  // namespace retort::gamma::reference

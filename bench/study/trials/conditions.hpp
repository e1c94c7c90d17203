// What all the cells of a study run under, and whom they tell.
#pragma once

#include <functional>

#include "bench/study/study.hpp"
#include "engine/base/limits/budget.hpp"
#include "engine/base/source/diagnostic.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::measuring {

/// For each run, unless the limits name another time.
constexpr double default_seconds = 10;

struct Conditions {
  const StrategyRegistry& strategies;
  Limits limits;  ///< For each run.
  std::uint64_t seed = 0;
  /// Ends the study when it stops. Give it `no_limits`, and have no other thread: a lock that one held at a
  /// fork would stay locked in the child.
  const Budget& interruption;

  /// Each may be empty. `on_cell` is called before the cell runs.
  std::function<void(const Cell& cell, std::size_t done, std::size_t total)> on_cell;
  std::function<void(const Diagnostic&)> on_warning;
  std::function<void(const Error&)> on_failure;
};

}  // namespace retort::measuring

// A loaded job of any kind: the part of a run that is timed, and what its result says.
#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bench/study/study.hpp"
#include "engine/base/context.hpp"
#include "engine/language/solving/engine.hpp"
#include "engine/language/solving/strategy.hpp"

namespace retort::measuring {

/// The first enumerator, if the name is empty.
template <typename Enumeration>
Enumeration named(std::span<const std::string_view> names, std::string_view name) {
  return static_cast<Enumeration>(name.empty() ? 0 : std::ranges::find(names, name) - names.begin());
}

class Workload {
 public:
  virtual ~Workload() = default;

  /// Called once, with the context that loaded it. With no strategy, the compiled path runs.
  virtual void run(const Cell& cell, const MutationStrategy* strategy, Context& context) = 0;
  /// After a run that finished: fills in the method, the work, the result, the claims and any flaw. A check
  /// that would pass the limits is left out.
  virtual void examine(Measurement& measured, const Limits& limits) = 0;
};

std::unique_ptr<Workload> load_planning(const Job& job, const Grid& grid, Context& context);
std::unique_ptr<Workload> load_gamma(const Job& job, const Grid& grid, Context& context);
std::unique_ptr<Workload> load_solving(const Job& job, const Grid& grid, Context& context);

/// The program's functions of no arguments, and its goal's variables.
std::vector<std::string> parameters_of_acrwl(const Source& file, const Grid& grid, Context& context);

inline void record(const MutationCounters& counters, Work& work) {
  work.mutations = counters.mutations;
  work.matches = counters.matches;
  work.duplicates = counters.duplicates;
}

}  // namespace retort::measuring

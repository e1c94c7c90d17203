#include "cli/report/occurrences.hpp"

#include <absl/container/flat_hash_map.h>

namespace retort::cli {

std::vector<Occurrences> occurrences_in(const planner::Solution& plan) {
  std::vector<Occurrences> found;
  absl::flat_hash_map<const planner::Step*, std::size_t> places;  // Replay keeps equal steps at one address.
  for (std::size_t index = 0; index < plan.steps.size(); ++index) {
    const auto [place, is_new] = places.try_emplace(&plan.steps[index], found.size());
    if (is_new) found.push_back({.step = place->first, .first = index + 1});
    ++found[place->second].times;
  }
  return found;
}

}  // namespace retort::cli

#include "planner/lifted/problem.hpp"

#include <absl/container/flat_hash_map.h>

namespace retort::planner {

std::vector<Copies> tally(std::span<const Term> facts) {
  std::vector<Copies> counted;
  absl::flat_hash_map<Term, std::size_t> places;
  for (const Term fact : facts) {
    const auto [place, is_new] = places.try_emplace(fact, counted.size());
    if (is_new) counted.push_back({fact, 0});
    ++counted[place->second].count;
  }
  return counted;
}

std::vector<Copies> required_by(const Action& action) {
  std::vector<Term> patterns = action.taken;
  patterns.insert(patterns.end(), action.kept.begin(), action.kept.end());
  return tally(patterns);
}

}  // namespace retort::planner

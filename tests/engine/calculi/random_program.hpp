// Seeded random programs and goals: well typed, over small types, and with no recursion that can run away.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace retort::test {

struct RandomProblem {
  std::string program;
  std::string goal;
  /// The goal's variables are `g0`, `g1` and so on. For each, the small values of its type.
  std::vector<std::vector<std::string>> universes;
};

RandomProblem random_problem(std::uint64_t seed);

}  // namespace retort::test

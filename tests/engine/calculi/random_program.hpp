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

/// Rules with any patterns, over types with axioms.
RandomProblem random_problem(std::uint64_t seed);
/// Lazy structures that hold choices and unbound variables, shared between conditions and results.
RandomProblem random_lazy_problem(std::uint64_t seed);

}  // namespace retort::test

// Programs with one result, for which the plain algorithm is linear in the parameter `n`, or has one more
// logarithm.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "tests/gamma/gamma_support.hpp"

namespace retort::gamma {

struct ScalingProgram {
  TrialResult run(std::size_t n, Trial trial = {}) const;

  std::string name;
  std::string yaml;
  /// One that the program is written to need.
  std::optional<CompiledShortCut> short_cut;
};

std::span<const ScalingProgram> scaling_programs();

}  // namespace retort::gamma

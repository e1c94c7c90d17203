// Tells what each of a grid's files is, and which parameters it has.
#pragma once

#include <string>
#include <vector>

#include "bench/study/trials/conditions.hpp"

namespace retort::measuring {

struct Subject {
  Job job;  ///< With no settings.
  std::vector<std::string> parameters;
  bool has_rates = false;
};

/// A PDDL domain is no subject, but part of its problems'.
std::vector<Subject> subjects_of(const Grid& grid, const Conditions& conditions);

}  // namespace retort::measuring

// Reads the first elements, under `multiset`.
#pragma once

#include <vector>

#include "gamma/input/description.hpp"

namespace retort::gamma {

/// As `read_listed`, but text in double quotes may be a string. Warns where it could be either.
std::vector<Listed> read_elements(const yaml::Node* node, const Description& program, Context& context);

}  // namespace retort::gamma

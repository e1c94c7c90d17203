// Reads lists of elements and patterns, with their counts and ranges.
#pragma once

#include <span>

#include "gamma/reading/description.hpp"

namespace retort::gamma {

/// Errors in single items are recorded, and those items left out.
std::vector<Listed> read_listed(const yaml::Node* node, std::string_view what, Diagnostics& diagnostics);

/// As `read_listed`, where text in YAML's quotes is a string unless the program gives its words a meaning.
std::vector<Listed> read_elements(const yaml::Node* node, const Description& program, Diagnostics& diagnostics);

}  // namespace retort::gamma

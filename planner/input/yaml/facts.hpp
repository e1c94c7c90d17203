// The facts under one key, with their counts: a list, a string with commas, or a map from fact to count.
#pragma once

#include <string_view>
#include <vector>

#include "engine/base/yaml/yaml.hpp"
#include "planner/input/yaml/phrase.hpp"

namespace retort::planner {

/// A fact of which there are 0 copies is left out, with a warning if the facts are ones that are asked for.
std::vector<Phrase> read_facts(const yaml::Node& node, std::string_view key, Count most_copies,
                               Diagnostics& diagnostics);

}  // namespace retort::planner

// Reads the `actions` of a YAML problem or domain.
#pragma once

#include <span>

#include "engine/base/context.hpp"
#include "engine/base/yaml/yaml.hpp"
#include "planner/input/yaml/objects.hpp"

namespace retort::planner {

/// How many facts, copies included, one action may take, need and give. Its rule lists every copy.
constexpr Count most_copies_in_action = 100'000;

/// Each node is a map from headers to actions. Errors are recorded in the context, one for each bad action.
void read_actions(std::span<const yaml::Node* const> maps, Lexicon& lexicon, ObjectTypes& types,
                  Context& context);

}  // namespace retort::planner

// Reads the `actions` of a YAML problem or domain.
#pragma once

#include <span>

#include "engine/base/context.hpp"
#include "engine/base/yaml/yaml.hpp"
#include "planner/input/yaml/objects.hpp"

namespace retort::planner {

/// Each node is a map from headers to actions. Errors are recorded in the context, one for each bad action.
void read_actions(std::span<const yaml::Node* const> maps, Lexicon& lexicon, ObjectTypes& types,
                  Context& context);

/// Once the whole problem is read: makes it plain, with whole costs, if it can be.
void make_plain_if_possible(Description& description);

}  // namespace retort::planner

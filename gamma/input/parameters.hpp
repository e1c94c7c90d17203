// Named constants: their defaults in the file, and the values that `--set` gives them.
#pragma once

#include "gamma/input/description.hpp"

namespace retort::gamma {

/// A value may use the functions and the earlier parameters. Plain words that are neither are a string.
void read_parameters(const yaml::Node& node, Description& description, Context& context);

/// The setting is `name=value`. A parameter whose default is a string takes the value as it is typed.
void set_parameter(Description& description, const std::string& setting, Context& context);

}  // namespace retort::gamma

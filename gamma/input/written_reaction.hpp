// Reads one reaction, and the patterns of `output` and `watch`, which are typed and matched as reactions are.
#pragma once

#include "gamma/input/description.hpp"

namespace retort::gamma {

WrittenReaction read_reaction(const yaml::Node::Entry& entry, Context& context);

/// One for each pattern of `output`, and then one for each name of `watch`.
std::vector<WrittenReaction> read_selections(const yaml::Node& root, Context& context);

}  // namespace retort::gamma

// `null` is a name like any other, but it is also how JSON and Python write that there is no value.
#pragma once

#include "engine/base/yaml/yaml.hpp"

namespace retort::yaml {

/// Makes each bare `null` that is the whole value of a key an empty value, unless the file is not JSON and
/// uses the word as a name elsewhere. Warns where that is a guess.
void resolve_nulls(Node& root, Context& context);

}  // namespace retort::yaml

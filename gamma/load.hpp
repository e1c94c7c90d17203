// From a GAMMA program's file and its data to what `run` takes.
#pragma once

#include <string>
#include <vector>

#include "engine/base/yaml/yaml.hpp"
#include "engine/tables/reading/input.hpp"
#include "gamma/translation/translation.hpp"

namespace retort::gamma {

struct LoadOptions {
  std::vector<std::string> settings;  ///< Each is `name=value`, for a parameter.
  std::vector<std::string> inputs;    ///< Each is `FILE` or `Name=FILE`. Together they replace the multiset.
  tables::InputOptions tables;
  /// If not empty, the types of each input, in place of those in `tables`.
  std::vector<tables::StatedTypes> own_types;
};

struct Loaded {
  Translation translation;
  Contents contents;  ///< The first multiset.
};

/// Throws the errors that it finds, and leaves warnings in the context.
Loaded load(const yaml::Node& root, const LoadOptions& options, Context& context);
Loaded load(const Source& source, const LoadOptions& options, Context& context);

}  // namespace retort::gamma

// From a GAMMA program's file and its data to what `run` takes.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/base/yaml/yaml.hpp"
#include "engine/tables/reading/input.hpp"
#include "gamma/translation/translation.hpp"

namespace retort::gamma {

struct LoadOptions {
  std::vector<std::string> settings;  ///< Each is `name=value`, for a parameter.
  /// Each is `FILE` or `Name=FILE`. It replaces the table of that name under `tables`, or else the multiset.
  std::vector<std::string> inputs;
  tables::InputOptions tables;
  /// Empty, or one for each input. What it says of that table comes before `tables`.
  std::vector<tables::InputOptions> own;
};

struct Loaded {
  Translation translation;
  Contents contents;  ///< The first multiset.
  /// The names of each constructor's fields, where a table of it has a header.
  std::map<std::string, std::vector<std::string>> headers;
};

/// Throws the errors that it finds, and leaves warnings in the context.
Loaded load(const yaml::Node& root, const LoadOptions& options, Context& context);
Loaded load(const Source& source, const LoadOptions& options, Context& context);

}  // namespace retort::gamma

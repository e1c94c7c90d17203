// What is worked out as a YAML problem is read: parameters, and the numbers and ranges in its data.
#pragma once

#include "engine/base/yaml/yaml.hpp"
#include "planner/input/yaml/lexicon.hpp"

namespace retort::planner {

/// How many values a range in the data may have, and how many facts one item may stand for.
constexpr std::size_t most_values_in_range = 5'000'000;

/// The one value of an argument or an object, or each value of a range.
std::vector<NameId> constants_in(const Excerpt& text, Lexicon& lexicon);

/// Whether a scalar of a list is one name in double quotes, rather than several items or a range.
bool is_quoted_name(const yaml::Node& scalar);

/// Each of `maps` is the value of a key `parameters`; a later one overrides an earlier. The `settings` are
/// `name=value`, and override all.
void read_parameters(std::span<const yaml::Node* const> maps, std::span<const std::string> settings,
                     Lexicon& lexicon, Sources& sources);

}  // namespace retort::planner

// The facts under one key, with their counts: a list, a string with commas, or a map from fact to count.
#pragma once

#include "engine/base/yaml/yaml.hpp"
#include "planner/input/yaml/lexicon.hpp"

namespace retort::planner {

std::vector<yaml::Item> counted_items(const yaml::Node& node, std::string_view key);

/// A fact with the count `0` is left out, with a warning if the facts are ones that are asked for.
std::vector<Phrase> read_facts(std::span<const yaml::Item> items, std::string_view key,
                               Diagnostics& diagnostics);

inline std::vector<Phrase> read_facts(const yaml::Node& node, std::string_view key,
                                      Diagnostics& diagnostics) {
  return read_facts(counted_items(node, key), key, diagnostics);
}

/// Refuses a count that is one word, and no parameter.
void refuse_if_no_count(const Excerpt& text, const Lexicon& lexicon);

/// Adds the facts of a situation that the phrase stands for: several if it has ranges.
void add_facts(const Phrase& phrase, Lexicon& lexicon, std::vector<Fact>& facts);

}  // namespace retort::planner

// The shape that facts, headers and steps share in YAML: a name, perhaps with arguments in parentheses.
#pragma once

#include <string_view>
#include <vector>

#include "engine/source/source.hpp"
#include "engine/yaml/yaml.hpp"
#include "planner/task/task.hpp"

namespace retort::planner {

/// Letters of any script, digits, `_`, and after the first character `-`.
bool is_plain_name(std::string_view text);
/// Decimal digits with no leading zero, perhaps after a minus. `007` is a name.
bool is_plain_integer(std::string_view text);

struct Phrase {
  Excerpt head;
  std::vector<Excerpt> arguments;  ///< Each is a name, an integer, or the text of an expression.
  Count count = 1;
  Span span;
};

/// `what` names the phrase in a refusal: "a fact".
Phrase read_phrase(const Excerpt& text, std::string_view what);
/// The facts of a list or a string. One of which there are 0 copies is left out, with a warning if the
/// facts are ones that are asked for.
std::vector<Phrase> read_facts(const yaml::Node& node, std::string_view key, Count most_copies,
                               Diagnostics& diagnostics);
/// Refuses text that is neither a name nor an integer.
void expect_object(const Excerpt& text);

}  // namespace retort::planner

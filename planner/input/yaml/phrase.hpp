// The shape that facts, headers and steps share in YAML: a name, perhaps with arguments in parentheses.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/source/source.hpp"
#include "planner/base/quantities.hpp"

namespace retort::planner {

/// Letters of any script, digits, `_`, and after the first character `-`.
bool is_plain_name(std::string_view text);
/// Decimal digits with no leading zero, perhaps after a minus. `007` is a name.
bool is_plain_integer(std::string_view text);
/// Whether a name begins with a digit of any script, as `4km`, `04` and `1e3` do, and is no integer.
bool looks_like_number(std::string_view name);
/// "; did you mean 1500?" for `1_500` or `01500`, or nothing if the text is no other spelling of an integer.
std::string suggest_integer(std::string_view text);

constexpr const char* advice_on_negation =
    "; to ask for absence, list the fact under 'forbids', or write 'not x' in a condition or the goal";

struct Phrase {
  Excerpt head;
  std::vector<Excerpt> arguments;  ///< Each is a name, an integer, or the text of an expression.
  Count count = 1;
  Span span;
  std::optional<Excerpt> computed_count;  ///< In place of `count`.
};

/// `what` names the phrase in a refusal: "a fact".
Phrase read_phrase(const Excerpt& text, std::string_view what);
/// Refuses a name that no variable may have, or that one of these has.
void declare_variable(const Excerpt& name, std::vector<std::string>& variables);

/// Refuses text that is neither a name nor an integer.
void expect_object(const Excerpt& text);

}  // namespace retort::planner

// Reads lists of elements and patterns, with their counts and ranges.
#pragma once

#include <functional>
#include <optional>

#include "gamma/input/description.hpp"

namespace retort::gamma {

/// The expression, if the text is one and all its names and constructors are known. Otherwise it may be a
/// string.
std::optional<Expression> parse_if_meant(const Excerpt& text,
                                         const std::function<bool(const Expression&)>& is_known);

/// As in `not Edge(x, _)`, which is how Datalog asks for an absence.
bool is_negated_element(const Expression& expression);

Listed parse_listed(const yaml::Item& item);

/// Errors in single items are recorded, and those items left out.
std::vector<Listed> read_listed(const yaml::Node* node, std::string_view what, Context& context,
                                const yaml::StringTest& is_string = {});

/// The same, for patterns.
std::vector<Listed> read_patterns(const yaml::Node* node, std::string_view what, Context& context);
/// For patterns that `where` and a condition may follow.
std::vector<Listed> read_guarded(const yaml::Node* node, std::string_view what, Context& context);

}  // namespace retort::gamma

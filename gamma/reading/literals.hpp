// Numerals, dates and truth values, which people and other programs spell in ways of their own.
#pragma once

#include <optional>
#include <string_view>

#include "engine/source/diagnostic.hpp"
#include "gamma/reading/description.hpp"

namespace retort::gamma {

/// A call of `+`, `==`, `and` or the like.
bool is_operation(const Expression& expression);
/// Operators and numerals alone, with at least one operator.
bool is_arithmetic_on_numerals(const Expression& expression);
/// As in `02134`.
bool has_leading_zero(const Expression& expression);
/// As in `2024-12-31` and `31/12/2024`, with no spaces.
bool is_spelled_as_date(const Expression& expression);

/// Warns of a value that is a numeral with leading zeros, or that holds a date.
void warn_if_meant_as_text(const Expression& value, Diagnostics& diagnostics);

/// `True` for `true` and `False` for `false`, as YAML and JSON write them.
std::optional<Expression> truth_value(std::string_view text, Span span);
/// Does that throughout a value, except where the program defines those names.
void capitalise_truth_values(Expression& value, const NameSet& defined);

}  // namespace retort::gamma

// Numerals, dates and truth values, which people and other programs spell in ways of their own.
#pragma once

#include <optional>
#include <string_view>

#include "engine/base/source/diagnostic.hpp"
#include "gamma/input/description.hpp"

namespace retort::gamma {

/// A call of `+`, `==`, `and` or the like.
bool is_operation(const Expression& expression);
/// Whether any part calls a function, other than an operator.
bool calls_function(const Expression& expression);
/// Operators and numerals alone, with at least one operator.
bool is_arithmetic_on_numerals(const Expression& expression);
/// As in `02134`.
bool has_leading_zero(const Expression& expression);
/// As in `2024-12-31` and `31/12/2024`, with no spaces.
bool is_spelled_as_date(const Expression& expression);
/// As in `555-1234` and `1/2`, with no spaces. A date is one.
bool is_joined_integers(const Expression& expression);

/// An item of `multiset`, or of a list in it, is often data that a program wrote. Elsewhere arithmetic is
/// usual.
enum class Standing { item, formula };

/// Warns of each date and each numeral with leading zeros in a value, and of items that are joined integers.
void warn_if_meant_as_text(const Expression& value, Standing standing, Diagnostics& diagnostics);

/// `True` for `true` and `False` for `false`, as YAML and JSON write them.
std::optional<Expression> truth_value(std::string_view text, Span span);
/// Does that throughout a value, except where the program defines those names.
void capitalise_truth_values(Expression& value, const NameSet& defined);

}  // namespace retort::gamma

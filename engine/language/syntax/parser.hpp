// Reads ACRWL text into a syntax tree.
#pragma once

#include <vector>

#include "engine/base/context.hpp"
#include "engine/base/limits/poller.hpp"
#include "engine/language/syntax/tree.hpp"

namespace retort::syntax {

/// Expressions and types may nest this deep, so a walk over a syntax tree may recurse.
constexpr std::size_t deepest_nesting = 2000;

/// How names are spelled.
enum class Names {
  acrwl,
  with_ranges,  ///< As in ACRWL, and `..` is an operator.
  /// As in planning problems: a name may hold `-` or start with a digit (`van-at`, `007`, `2nd`), and letter
  /// case means nothing, so each is a `name` or a `call`. A decimal with no leading zero is a number.
  free_text,
};

/// Reads the module and, into it, all that it imports. Throws every syntax error that it finds.
Module parse_module(const Excerpt& text, Context& context);

Expression parse_expression(const Excerpt& text, Names names = Names::acrwl, Poller poller = {});
/// Expressions between commas, as in a goal.
std::vector<Expression> parse_expressions(const Excerpt& text, Names names = Names::acrwl,
                                          Poller poller = {});

/// Words that cannot name a function or a variable.
bool is_keyword(std::string_view word);

}  // namespace retort::syntax

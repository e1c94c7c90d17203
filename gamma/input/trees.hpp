// Builds and walks syntax trees. The parser bounds their depth, so walks may recurse.
#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "engine/language/syntax/binding.hpp"
#include "engine/language/syntax/tree.hpp"

namespace retort::gamma {

using syntax::Expression;
using Expressions = std::vector<Expression>;
using Syntax = Expression::Kind;

inline Expression named(std::string name, Span span = {}) {
  return {Syntax::name, std::move(name), {}, span};
}
inline Expression called(std::string function, Expressions arguments, Span span = {}) {
  return {Syntax::call, std::move(function), std::move(arguments), span};
}
inline Expression constructed(std::string constructor, Expressions arguments = {}, Span span = {}) {
  return {Syntax::constructor, std::move(constructor), std::move(arguments), span};
}
inline Expression numeral(std::int64_t n, Span span = {}) {
  return {Syntax::integer, std::to_string(n), {}, span};
}

/// `first..last`, which stands for each of its integers.
inline bool is_range(const Expression& expression) {
  return expression.kind == Syntax::call && expression.text == "..";
}

inline bool is_numeral(const Expression& expression) {
  return expression.kind == Syntax::integer || expression.kind == Syntax::real;
}
inline bool is_literal(const Expression& expression) {
  return is_numeral(expression) || expression.kind == Syntax::string;
}

/// Parents first, from left to right. `Tree` is `Expression`, constant or not.
template <typename Tree, typename Visitor>
void walk(Tree& expression, const Visitor& visitor) {
  visitor(expression);
  for (Tree& argument : expression.arguments) walk(argument, visitor);
}

/// Whether the expression or any part of it passes the test.
template <typename Test>
bool has_part(const Expression& expression, const Test& test) {
  return test(expression) || std::ranges::any_of(expression.arguments, [&](const Expression& part) {
           return has_part(part, test);
         });
}

inline bool uses_name(const Expression& expression, const std::string& name) {
  bool is_used = false;
  syntax::walk_free(
      expression, [&](const Expression& part) { is_used |= part.kind == Syntax::name && part.text == name; });
  return is_used;
}

/// From left to right.
inline std::vector<Expression*> ranges_in(Expression& expression) {
  std::vector<Expression*> ranges;
  walk(expression, [&](Expression& part) {
    if (is_range(part)) ranges.push_back(&part);
  });
  return ranges;
}

template <typename Trees, typename Visitor>
void walk_each(Trees& expressions, const Visitor& visitor) {
  for (auto& expression : expressions) walk(expression, visitor);
}

}  // namespace retort::gamma

// The names that a lambda or a `let` binds, as far as the syntax tree shows them.
#pragma once

#include <set>
#include <span>
#include <string>

#include "engine/language/syntax/tree.hpp"

namespace retort::syntax {

/// A lambda, a `let`, or a call of what is no name.
inline bool is_function_form(const Expression& expression) {
  return expression.kind == Expression::Kind::lambda || expression.kind == Expression::Kind::let ||
         expression.kind == Expression::Kind::application;
}

/// Those of a lambda or a `let`, whose variables are bound in its last argument. Any other form has none.
inline std::span<const Expression> patterns_of(const Expression& expression) {
  const std::span all(expression.arguments);
  if (expression.kind == Expression::Kind::lambda) return all.first(all.size() - 1);
  return all.first(expression.kind == Expression::Kind::let ? 1 : 0);
}

/// The expression under any number of `let`s.
inline const Expression& past_lets(const Expression& expression) {
  const Expression* inner = &expression;
  while (inner->kind == Expression::Kind::let) inner = &inner->arguments.back();
  return *inner;
}

/// Whether the statement is `a == b`, perhaps under `let`.
inline bool is_joinability(const Expression& statement) {
  const Expression& inner = past_lets(statement);
  return inner.kind == Expression::Kind::call && inner.text == "==";
}

/// Visits the parts of expressions, parents first, apart from the patterns of lambdas and `let`s and the uses
/// of the variables that they bind.
class FreeWalk {
 public:
  /// The pattern's variables are bound in all later walks.
  void bind(const Expression& pattern) {
    if (pattern.kind == Expression::Kind::name) bound_.insert(pattern.text);
    for (const Expression& part : pattern.arguments) bind(part);
  }

  /// `Tree` is `Expression`, constant or not.
  template <typename Tree, typename Visitor>
  void operator()(Tree& expression, const Visitor& visitor) {
    if (expression.kind == Expression::Kind::name && bound_.contains(expression.text)) return;
    visitor(expression);
    const std::span<const Expression> patterns = patterns_of(expression);
    for (Tree& part : std::span(expression.arguments).subspan(patterns.size())) {
      const auto visible = &part == &expression.arguments.back() ? patterns : patterns.first(0);
      for (const Expression& pattern : visible) bind(pattern);
      (*this)(part, visitor);
      for (const Expression& pattern : visible) unbind(pattern);
    }
  }

 private:
  void unbind(const Expression& pattern) {
    if (pattern.kind == Expression::Kind::name) bound_.erase(bound_.find(pattern.text));
    for (const Expression& part : pattern.arguments) unbind(part);
  }

  std::multiset<std::string_view> bound_;
};

template <typename Tree, typename Visitor>
void walk_free(Tree& expression, const Visitor& visitor) {
  FreeWalk()(expression, visitor);
}

}  // namespace retort::syntax

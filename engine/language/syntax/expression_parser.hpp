// Parses expressions and types from a run of tokens.
#pragma once

#include <span>
#include <string_view>

#include "engine/language/syntax/lexer.hpp"
#include "engine/language/syntax/precedence.hpp"

namespace retort::syntax {

/// Throws at the first error.
class ExpressionParser {
 public:
  /// `tokens` leaves out the `end`, which is reported at `end_span`.
  ExpressionParser(std::span<const Token> tokens, Span end_span, Poller poller)
      : tokens_(tokens), end_{Token::Kind::end, "", end_span}, poller_(poller) {}

  Expression expression(Precedence loosest = Precedence::conditional);
  std::vector<Expression> expressions();
  Type type();
  /// Types between commas, after an opening parenthesis and through the closing one.
  std::vector<Type> types();

  const Token& peek() const { return at_ < tokens_.size() ? tokens_[at_] : end_; }
  const Token& advance() { return at_ < tokens_.size() ? tokens_[at_++] : end_; }
  bool accept(std::string_view symbol);
  void expect(std::string_view symbol);
  const Token& expect(Token::Kind kind, std::string_view what);
  void expect_end();
  [[noreturn]] void unexpected(std::string_view wanted) const;

 private:
  Expression operand();
  Expression signed_operand();
  Expression conditional();
  Expression application(Expression::Kind bare, Expression::Kind applied);
  Expression bracketed(Expression::Kind kind, std::string_view closer);
  void read_items(Expression& into, const Token& opener, std::string_view closer);
  void check_depth(std::size_t depth) const;
  Span since(const Token& first) const { return first.span.through(tokens_[at_ - 1].span); }

  std::span<const Token> tokens_;
  Token end_;
  Poller poller_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
  std::size_t deepest_ = 0;  // In the expression being read. A chain such as `a + b + c` deepens its start.
};

}  // namespace retort::syntax

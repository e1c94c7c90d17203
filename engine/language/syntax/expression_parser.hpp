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
  ExpressionParser(std::span<const Token> tokens, Span end_span, Poller poller, Names names = Names::acrwl)
      : tokens_(tokens), end_{Token::Kind::end, "", end_span}, poller_(poller), names_(names) {}

  Expression expression(Precedence loosest = Precedence::conditional);
  std::vector<Expression> expressions();
  Type type();
  /// Types between commas, after an opening parenthesis and through the closing one.
  std::vector<Type> types();

  const Token& peek(std::size_t ahead = 0) const {
    return at_ + ahead < tokens_.size() ? tokens_[at_ + ahead] : end_;
  }
  /// The token after the parenthesis that closes the one `ahead`.
  const Token& peek_past_parentheses(std::size_t ahead);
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
  Expression lambda();
  bool at_let();
  Expression bindings(const Token& first);
  Expression further_calls(Expression function, const Token& first);
  Expression application(Expression::Kind bare, Expression::Kind applied);
  Expression bracketed(Expression::Kind kind, std::string_view closer);
  void read_items(Expression& into, const Token& opener, std::string_view closer);
  void check_depth(std::size_t depth) const;
  Span since(const Token& first) const { return first.span.through(tokens_[at_ - 1].span); }

  std::span<const Token> tokens_;
  Token end_;
  Poller poller_;
  Names names_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
  std::size_t deepest_ = 0;  // In the expression being read. A chain such as `a + b + c` deepens its start.
};

}  // namespace retort::syntax

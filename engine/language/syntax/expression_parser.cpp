#include "engine/language/syntax/expression_parser.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace retort::syntax {
namespace {

using Kind = Expression::Kind;

template <typename... Operands>
Expression operation(std::string spelling, Span span, Operands&&... operands) {
  Expression result{Kind::call, std::move(spelling), {}, span};
  (result.arguments.push_back(std::forward<Operands>(operands)), ...);
  return result;
}

}  // namespace

bool ExpressionParser::accept(std::string_view symbol) {
  if (!peek().is(symbol)) return false;
  ++at_;
  return true;
}

void ExpressionParser::expect(std::string_view symbol) {
  if (!accept(symbol)) unexpected(fmt::format("'{}'", symbol));
}

const Token& ExpressionParser::expect(Token::Kind kind, std::string_view what) {
  if (peek().kind != kind) unexpected(what);
  return advance();
}

void ExpressionParser::expect_end() {
  if (peek().is("=")) refuse(peek().span, "unexpected '=': equality is written '==', and a rule 'f(x) -> e'");
  expect(Token::Kind::end, "an operator or the end");
}

void ExpressionParser::unexpected(std::string_view wanted) const {
  const Token& found = peek();
  if (found.kind == Token::Kind::invalid) refuse(found.span, found.text);
  if (found.kind == Token::Kind::end) refuse(found.span, fmt::format("expected {} after this", wanted));
  refuse(found.span, fmt::format("expected {}, but found '{}'", wanted, found.text));
}

void ExpressionParser::check_depth(std::size_t depth) const {
  if (depth > deepest_nesting) refuse(peek().span, fmt::format("this nests deeper than {}", deepest_nesting));
}

Expression ExpressionParser::expression(Precedence loosest) {
  poller_.poll();
  check_depth(++depth_);
  const std::size_t deepest_outside = std::exchange(deepest_, depth_);
  const Token& first = peek();
  Expression left = operand();
  bool compared = false;
  while (peek().kind == Token::Kind::symbol) {
    const auto level = infix_precedence(peek().text);
    if (!level || *level < loosest) break;
    if (std::exchange(compared, level == Precedence::comparison) && compared && !peek().is("=="))
      refuse(peek().span, "comparisons do not chain: join them with 'and'");
    check_depth(++deepest_);
    const Token& spelling = advance();
    Expression right = expression(level == Precedence::append ? *level : tighter(*level));
    left = operation(spelling.text, since(first), std::move(left), std::move(right));
  }
  deepest_ = std::max(deepest_, deepest_outside);
  --depth_;
  return left;
}

std::vector<Expression> ExpressionParser::expressions() {
  std::vector<Expression> all;
  do {
    all.push_back(expression());
  } while (accept(","));
  return all;
}

Expression ExpressionParser::operand() {
  const Token& first = peek();
  switch (first.kind) {
    case Token::Kind::integer: return {Kind::integer, advance().text, {}, first.span};
    case Token::Kind::real: return {Kind::real, advance().text, {}, first.span};
    case Token::Kind::string: return {Kind::string, advance().text, {}, first.span};
    case Token::Kind::name: return application(Kind::name, Kind::call);
    case Token::Kind::capitalised: return application(Kind::constructor, Kind::constructor);
    default: break;
  }
  if (first.is("(")) return bracketed(Kind::tuple, ")");
  if (first.is("[")) return bracketed(Kind::list, "]");
  if (first.is("{[")) return bracketed(Kind::multiset, "]");
  if (first.is("{")) return bracketed(Kind::set, "}");
  if (first.is("if")) return conditional();
  if (first.is("-") || first.is("not")) return signed_operand();
  unexpected("an expression");
}

Expression ExpressionParser::signed_operand() {
  const Token& sign = advance();
  const bool is_number = peek().kind == Token::Kind::integer || peek().kind == Token::Kind::real;
  Expression inner = expression(sign.is("-") ? Precedence::sign : Precedence::negation);
  if (sign.is("-") && is_number) return {inner.kind, "-" + inner.text, {}, since(sign)};
  return operation(sign.text, since(sign), std::move(inner));
}

Expression ExpressionParser::conditional() {
  const Token& first = advance();
  Expression result = operation("if", {}, expression());
  for (const std::string_view word : {"then", "else"}) {
    expect(word);
    result.arguments.push_back(expression());
  }
  result.span = since(first);
  return result;
}

Expression ExpressionParser::application(Kind bare, Kind applied) {
  const Token& head = advance();
  Expression result{bare, head.text, {}, head.span};
  if (!peek().is("(")) return result;
  result.kind = applied;
  read_items(result, advance(), ")");
  result.span = since(head);
  return result;
}

Expression ExpressionParser::bracketed(Kind kind, std::string_view closer) {
  const Token& opener = advance();
  Expression result{kind, "", {}, {}};
  read_items(result, opener, closer);
  if (kind == Kind::multiset && !accept("}"))
    refuse(opener.span,
           "'{[' opens a multiset, which ends with ']}'; a set of lists is written { [1], [2] }");
  if (kind == Kind::tuple && result.arguments.size() == 1) return std::move(result.arguments.front());
  result.span = since(opener);
  return result;
}

void ExpressionParser::read_items(Expression& into, const Token& opener, std::string_view closer) {
  if (accept(closer)) return;
  into.arguments = expressions();
  if (closer != ")" && accept("|")) {
    into.arguments.push_back(expression());
    into.open = true;
  }
  if (accept(closer)) return;
  if (peek().kind == Token::Kind::end)
    refuse(opener.span, fmt::format("this '{}' is never closed", opener.text));
  unexpected(fmt::format(fmt::runtime(into.open ? "'{}'" : "',' or '{}'"), closer));
}

Type ExpressionParser::type() {
  poller_.poll();
  const Token& first = peek();
  if (accept("(")) {
    std::vector<Type> parts = types();
    return parts.size() == 1 ? std::move(parts.front()) : Type{"", std::move(parts), since(first)};
  }
  if (first.kind == Token::Kind::name) return {advance().text, {}, first.span};
  Type result{expect(Token::Kind::capitalised, "a type, such as Int or List(a)").text, {}, first.span};
  if (accept("(")) result.arguments = types();
  return result;
}

std::vector<Type> ExpressionParser::types() {
  std::vector<Type> all;
  if (accept(")")) return all;
  check_depth(++depth_);
  do {
    all.push_back(type());
  } while (accept(","));
  expect(")");
  --depth_;
  return all;
}

std::vector<Expression> parse_expressions(const Excerpt& text, Names names, Poller poller) {
  const std::vector<Token> tokens = tokenize(text, names, poller);
  ExpressionParser parser({tokens.begin(), tokens.end() - 1}, tokens.back().span, poller);
  std::vector<Expression> all = parser.expressions();
  parser.expect_end();
  return all;
}

Expression parse_expression(const Excerpt& text, Names names, Poller poller) {
  std::vector<Expression> all = parse_expressions(text, names, poller);
  if (all.size() > 1) refuse(all[1].span, "expected one expression, but a second one follows the comma");
  return std::move(all.front());
}

}  // namespace retort::syntax

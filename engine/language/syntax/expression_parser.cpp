#include "engine/language/syntax/expression_parser.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace retort::syntax {
namespace {

using Kind = Expression::Kind;

constexpr std::string_view comprehension_advice =
    "there are no list comprehensions: write map(\\x -> x * 2, xs), and filter(\\x -> x > 0, xs) to choose";

template <typename... Operands>
Expression operation(std::string spelling, Span span, Operands&&... operands) {
  Expression result{Kind::call, std::move(spelling), {}, span};
  (result.arguments.push_back(std::forward<Operands>(operands)), ...);
  return result;
}

}  // namespace

const Token& ExpressionParser::peek_past_parentheses(std::size_t ahead) {
  for (std::size_t open = 1; open > 0 && peek(++ahead).kind != Token::Kind::end; poller_.poll()) {
    if (peek(ahead).is("(")) ++open;
    if (peek(ahead).is(")")) --open;
  }
  return peek(ahead + 1);
}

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
  const bool may_be_lambda = names_ != Names::free_text && depth_ > 0 && found.is("->");
  refuse(found.span,
         fmt::format("expected {}, but found '{}'{}", wanted, found.text,
                     may_be_lambda ? "; a function starts with a backslash, as in \\x -> x + 1" : ""));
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
  while (peek().kind == Token::Kind::symbol || peek().kind == Token::Kind::name) {
    auto level = infix_precedence(peek().text);
    if (!level && names_ == Names::free_text) level = free_text_precedence(peek().text);
    if (peek().is("..")) level = Precedence::range;
    if (!level || *level < loosest) break;
    if (std::exchange(compared, level == Precedence::comparison) && compared && !peek().is("=="))
      refuse(peek().span, "comparisons do not chain: join them with 'and'");
    check_depth(++deepest_);
    const Token& spelling = advance();
    const bool groups_right = level == Precedence::append || level == Precedence::implication;
    Expression right = expression(groups_right ? *level : tighter(*level));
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
    case Token::Kind::name:
      return at_let() ? bindings(advance()) : further_calls(application(Kind::name, Kind::call), first);
    case Token::Kind::capitalised:
      return further_calls(application(Kind::constructor, Kind::constructor), first);
    default: break;
  }
  if (first.is("(")) return further_calls(bracketed(Kind::tuple, ")"), first);
  if (first.is("[")) return bracketed(Kind::list, "]");
  if (first.is("{[")) return bracketed(Kind::multiset, "]");
  if (first.is("{")) return bracketed(Kind::set, "}");
  if (first.is("if")) return conditional();
  if (first.is("\\")) return lambda();
  if (names_ != Names::free_text && first.kind == Token::Kind::symbol &&
      (infix_precedence(first.text) || first.is("not"))) {
    const bool stands_alone = peek(1).is(",") || peek(1).is(")");
    const bool is_section = at_ > 0 && tokens_[at_ - 1].is("(") && !first.is("-") && !first.is("not");
    if (stands_alone || is_section)
      refuse(first.span,
             fmt::format("expected an expression, but found '{0}'; as a function it is written {1}{0} y",
                         first.text,
                         first.is("not") ? "\\y -> "
                         : stands_alone  ? "\\x, y -> x "
                                         : "\\x -> x "));
  }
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

Expression ExpressionParser::lambda() {
  const Token& first = advance();
  if (peek().is("->")) refuse(first.span, "a function has at least one parameter, as in \\x -> x + 1");
  Expression result{Kind::lambda, "", expressions(), {}};
  if (!accept("->")) unexpected("',' or '->', as in \\x, y -> x + y");
  result.arguments.push_back(expression());
  result.span = since(first);
  return result;
}

// `let` and `in` are no reserved words. This `let` is special only if a variable or a call could not stand
// so.
bool ExpressionParser::at_let() {
  if (names_ == Names::free_text || peek().text != "let") return false;
  const Token& next = peek(1);
  if (next.is("(")) return peek_past_parentheses(1).is("=");
  if (next.is("-")) return peek(3).is("=");
  if (next.kind == Token::Kind::name && next.text == "in") return peek(2).is("=");
  if (next.kind == Token::Kind::symbol) return next.is("[") || next.is("{[") || next.is("{");
  return next.kind != Token::Kind::end;
}

// What follows `let` or a comma. Each binding holds the later ones.
Expression ExpressionParser::bindings(const Token& first) {
  check_depth(++depth_);
  Expression result{Kind::let, "", {}, {}};
  result.arguments.push_back(expression(Precedence::sign));
  if (result.arguments.front().kind == Kind::call && peek().is("="))
    refuse(result.arguments.front().span, "a 'let' names a function as in let f = \\x -> x + 1 in f(2)");
  expect("=");
  result.arguments.push_back(expression());
  if (accept(",")) {
    result.arguments.push_back(bindings(peek()));
  } else {
    if (peek().kind != Token::Kind::name || peek().text != "in") unexpected("',' or 'in'");
    advance();
    result.arguments.push_back(expression());
  }
  result.span = since(first);
  --depth_;
  return result;
}

Expression ExpressionParser::further_calls(Expression function, const Token& first) {
  while (names_ != Names::free_text && peek().is("(")) {
    check_depth(++deepest_);
    Expression call{Kind::application, "", {}, {}};
    read_items(call, advance(), ")");
    call.arguments.insert(call.arguments.begin(), std::move(function));
    call.span = since(first);
    function = std::move(call);
  }
  return function;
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
  const bool may_be_comprehension = names_ != Names::free_text && closer != ")";
  if (may_be_comprehension && peek().kind == Token::Kind::name && peek().text == "for")
    refuse(peek().span, std::string(comprehension_advice));
  if (closer != ")" && accept("|")) {
    // `x <- xs` would read as the comparison `x < -xs`, which is no collection.
    const Token& next = peek().is("(") ? peek_past_parentheses(0) : peek(1);
    if (may_be_comprehension && (next.is("<") || (next.kind == Token::Kind::name && next.text == "in")) &&
        !at_let())
      refuse(next.span, std::string(comprehension_advice));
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
  std::vector<Type> parts;
  if (accept("(")) {
    parts = types();
  } else if (first.kind == Token::Kind::name) {
    parts.push_back({advance().text, {}, first.span});
  } else {
    parts.push_back(
        {expect(Token::Kind::capitalised, "a type, such as Int or List(a)").text, {}, first.span});
    if (accept("(")) parts.back().arguments = types();
  }
  if (!accept("->"))
    return parts.size() == 1 ? std::move(parts.front()) : Type{"", std::move(parts), since(first)};
  check_depth(++depth_);
  parts.push_back(type());
  --depth_;
  return {std::string(Type::arrow), std::move(parts), since(first)};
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
  ExpressionParser parser({tokens.begin(), tokens.end() - 1}, tokens.back().span, poller, names);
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

#include "engine/language/elaboration/lowering.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/format.h>

#include "engine/language/syntax/binding.hpp"
#include "engine/language/terms/integer.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort {

Term Lowering::lower(const syntax::Expression& expression) {
  using Syntax = syntax::Expression::Kind;
  poller_.poll();
  if (expression.kind == Syntax::name && inference_.heads.contains(&expression)) {
    has_gaps_ = true;
    return lower_call(expression);
  }
  if (const auto variable = scope_.variable(expression)) return Term::variable(*variable);
  if (const Brackets* brackets = brackets_of(expression)) return lower_collection(expression, *brackets);
  switch (expression.kind) {
    case Syntax::string: return program_.terms.string(expression.text);
    case Syntax::integer:
    case Syntax::real: return lower_number(expression);
    case Syntax::lambda: return lower_lambda(expression);
    case Syntax::let: return lower_let(expression, Notation::Form::let);
    case Syntax::application: return lower_application(expression, lower(expression.arguments.front()));
    default: return lower_call(expression);
  }
}

std::vector<Term> Lowering::lower_all(std::span<const syntax::Expression> expressions) {
  std::vector<Term> terms;
  terms.reserve(expressions.size() + 1);
  for (const syntax::Expression& expression : expressions) terms.push_back(lower(expression));
  return terms;
}

Term Lowering::lower_number(const syntax::Expression& number) {
  const std::string_view text = number.text;
  if (number.kind == syntax::Expression::Kind::integer) {
    if (const auto integer = parse_integer(program_.terms, text, poller_)) return *integer;
    refuse(number.span, fmt::format("an integer has at most {} bits", largest_integer_bits));
  }
  double real = 0;
  if (std::from_chars(text.begin(), text.end(), real).ec != std::errc())
    refuse(number.span, "this number is outside the range of a Float");
  return program_.terms.real(real);
}

Term Lowering::lower_collection(const syntax::Expression& collection, const Brackets& brackets) {
  std::vector<Term> parts = lower_all(collection.arguments);
  if (!collection.open) parts.push_back(Term::constant(brackets.nil));
  return program_.terms.chain(brackets.cons, std::span(parts).first(parts.size() - 1), parts.back(), poller_);
}

Term Lowering::lower_lambda(const syntax::Expression& lambda) {
  has_gaps_ = true;
  scope_.enter(syntax::patterns_of(lambda));
  const std::vector<Term> parts = lower_all(lambda.arguments);
  scope_.leave();
  return closures_.lambda(std::span(parts).first(parts.size() - 1), parts.back(), lambda.span);
}

Term Lowering::lower_let(const syntax::Expression& let, Notation::Form form) {
  has_gaps_ = true;
  const Term value = lower(let.arguments[1]);
  scope_.enter(syntax::patterns_of(let));
  const Term pattern = lower(let.arguments[0]);
  const syntax::Expression& rest = let.arguments[2];
  const Term body = rest.kind == syntax::Expression::Kind::let ? lower_let(rest, form) : lower(rest);
  scope_.leave();
  return closures_.let(form, pattern, value, body, let.span);
}

Term Lowering::applied(Symbol head, std::span<const Term> arguments, Span span) {
  if (arguments.size() < program_[head].arity) return closures_.partial(head, arguments, span);
  return program_.terms.make(head, arguments);
}

Term Lowering::lower_call(const syntax::Expression& call) {
  if (const auto variable = scope_.called_variable(call))
    return lower_application(call, Term::variable(*variable));
  const auto decided = inference_.heads.find(&call);
  const Symbol head = decided != inference_.heads.end() ? decided->second : scope_.head(call);
  if (call.arguments.size() > program_[head].arity) return lower_application(call, Term::constant(head));
  std::vector<Term> arguments = lower_all(call.arguments);
  if (builtin::is_search(head) && call.arguments.front().kind == syntax::Expression::Kind::let)
    arguments.front() = closures_.enclosed(arguments.front(), call.span);
  return applied(head, arguments, call.span);
}

Term Lowering::lower_application(const syntax::Expression& call, Term function) {
  std::vector<Term> operands = lower_all(arguments_of(call));
  const auto known = inference_.arities.find(&call);
  const Symbol head =
      closures_.application(known != inference_.arities.end() ? known->second : operands.size());
  operands.insert(operands.begin(), function);
  return applied(head, operands, call.span);
}

Joinability Lowering::lower_statement(const syntax::Expression& statement) {
  if (statement.kind == syntax::Expression::Kind::let)
    return {lower_let(statement, Notation::Form::condition), Term::boolean(true)};
  if (syntax::is_joinability(statement))
    return {lower(statement.arguments[0]), lower(statement.arguments[1])};
  return {lower(statement), Term::boolean(true)};
}

std::vector<std::string> Lowering::close_gaps(std::vector<Term*> terms, std::span<Joinability> statements) {
  if (!has_gaps_) return scope_.names();
  for (auto& [left, right] : statements) terms.insert(terms.end(), {&left, &right});
  std::vector<std::size_t> used;
  for (const Term* term : terms) std::ranges::copy(variables_of(*term, poller_), std::back_inserter(used));
  std::ranges::sort(used);
  Renumbering renumber(program_.terms, scope_.names(), poller_);
  for (const std::size_t variable : used) renumber(Term::variable(variable));
  for (Term* term : terms) *term = renumber(*term);
  return std::move(renumber.names);
}

}  // namespace retort

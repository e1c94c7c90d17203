#include "engine/language/elaboration/inference.hpp"

#include <charconv>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/terms/integer.hpp"

namespace retort {
namespace {

using Expression = syntax::Expression;

bool is_joinability(const Expression& statement) {
  return statement.kind == Expression::Kind::call && statement.text == "==";
}

std::string explain_mismatch(Unifier::Outcome outcome, const Type& found, const Type& expected) {
  const std::string has = print(found);
  const std::string needs = print(expected);
  std::string mismatch = fmt::format("this has type {}, but {} is expected", has, needs);
  if (outcome == Unifier::Outcome::infinite) return mismatch + ", and no type can contain itself";
  if (outcome == Unifier::Outcome::too_specific)
    return mismatch + ": it must be as general as the declared type, in which a variable stands for any type";
  if (outcome == Unifier::Outcome::not_a_number)
    return mismatch + (found.is_variable() && expected.is_variable()
                           ? ": name a type variable 'number' to make it Int or Float"
                           : ": a number is an Int or a Float");
  if ((has == "Int" && needs == "Float") || (has == "Float" && needs == "Int"))
    return mismatch + ": write 1.0 for a Float, or convert with toFloat or floor";
  return mismatch;
}

}  // namespace

Typing instantiate(Unifier& unifier, const FunctionType& type, Unifier::Variables variables) {
  Unifier::Instance instance;
  Typing typing;
  for (const Type& parameter : type.parameters)
    typing.push_back(unifier.instantiate(parameter, instance, variables));
  typing.push_back(unifier.instantiate(type.result, instance, variables));
  return typing;
}

FunctionType read_typing(Unifier& unifier, const Typing& typing, Span where) {
  FunctionType type{unifier.read(typing, where), {}};
  type.result = std::move(type.parameters.back());
  type.parameters.pop_back();
  return type;
}

void Inference::require(const Expression& expression, Unifier::Id found, Unifier::Id expected) {
  const Unifier::Outcome outcome = unifier_.unify(found, expected);
  if (outcome == Unifier::Outcome::unified) return;
  const std::vector<Type> types = unifier_.read(std::array{expected, found}, expression.span);
  refuse(expression.span, explain_mismatch(outcome, types[1], types[0]));
}

void Inference::check(const Expression& expression, Unifier::Id expected) {
  poller_.poll();
  if (const auto variable = scope.variable(expression)) {
    require(expression, variable_types_.try_emplace(*variable, expected).first->second, expected);
  } else if (const Brackets* brackets = brackets_of(expression)) {
    check_collection(expression, brackets->cons, expected);
  } else if (expression.kind == Expression::Kind::integer) {
    check_literal(expression, "Int", expected);
  } else if (expression.kind == Expression::Kind::real) {
    check_literal(expression, "Float", expected);
  } else if (expression.kind == Expression::Kind::string) {
    check_literal(expression, "String", expected);
  } else {
    check_application(expression, expected);
  }
}

void Inference::check_literal(const Expression& literal, const char* type, Unifier::Id expected) {
  if (!unifier_.is(expected, type)) require(literal, unifier_.make(type), expected);
}

void Inference::check_collection(const Expression& collection, Symbol cons, Unifier::Id expected) {
  const Typing typing = instantiate(unifier_, program_[cons].type);
  require(collection, typing.back(), expected);
  for (const Expression& item : collection.arguments)
    check(item, collection.open && &item == &collection.arguments.back() ? typing.back() : typing.front());
}

void Inference::check_application(const Expression& expression, Unifier::Id expected) {
  const Symbol head = scope.head(expression);
  Typing typing;
  if (head == builtin::append) {
    typing.assign(3, expected);
    appends_.emplace_back(&expression, expected);
  } else if (open_ != nullptr && open_->contains(head.index())) {
    typing = open_->at(head.index());
  } else {
    typing = instantiate(unifier_, program_.type_of(head));
  }
  require(expression, typing.back(), expected);
  for (std::size_t i = 0; i < expression.arguments.size(); ++i) check(expression.arguments[i], typing[i]);

  if (!builtin::is_search(head)) return;
  const Expression& call = expression.arguments.front();
  const bool is_call = call.kind == Expression::Kind::call || call.kind == Expression::Kind::name;
  if (!is_call || scope.variable(call) || program_[scope.head(call)].origin == Origin::builtin)
    refuse(call.span, fmt::format("'{0}' takes a call of a function defined by rules, as in {0}(f(x))",
                                  expression.text));
}

void Inference::check_statement(const Expression& statement) {
  check(statement, unifier_.make("Bool"));
}

void Inference::settle_appends() {
  for (const auto& [expression, type] : appends_) {
    if (unifier_.is(type, "String")) {
      string_appends_.insert(expression);
    } else {
      require(*expression, unifier_.make("List", {unifier_.fresh()}), type);
    }
  }
}

Term Inference::lower_number(const Expression& number) {
  const std::string_view text = number.text;
  if (number.kind == Expression::Kind::integer) {
    if (const auto integer = parse_integer(program_.terms, text, poller_)) return *integer;
    refuse(number.span, fmt::format("an integer has at most {} bits", largest_integer_bits));
  }
  double real = 0;
  if (std::from_chars(text.begin(), text.end(), real).ec != std::errc())
    refuse(number.span, "this number is outside the range of a Float");
  return program_.terms.real(real);
}

Term Inference::lower(const Expression& expression) {
  poller_.poll();
  if (const auto variable = scope.variable(expression)) return Term::variable(*variable);
  if (expression.kind == Expression::Kind::string) return program_.terms.string(expression.text);
  if (expression.kind == Expression::Kind::integer || expression.kind == Expression::Kind::real)
    return lower_number(expression);

  std::vector<Term> parts;
  parts.reserve(expression.arguments.size());
  for (const Expression& argument : expression.arguments) parts.push_back(lower(argument));
  if (const Brackets* brackets = brackets_of(expression)) {
    if (!expression.open) parts.push_back(Term::constant(brackets->nil));
    return program_.terms.chain(brackets->cons, std::span(parts).first(parts.size() - 1), parts.back(),
                                poller_);
  }
  const bool on_strings = string_appends_.contains(&expression);
  return program_.terms.make(on_strings ? builtin::primitive(Primitive::concatenate) : scope.head(expression),
                             parts);
}

Joinability Inference::lower_statement(const Expression& statement) {
  if (is_joinability(statement)) return {lower(statement.arguments[0]), lower(statement.arguments[1])};
  return {lower(statement), Term::boolean(true)};
}

}  // namespace retort

#include "planner/input/yaml/formulas.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/base/yaml/cut_number.hpp"
#include "engine/language/syntax/parser.hpp"

namespace retort::planner {
namespace {

using syntax::Expression;

bool is_call_of(const Expression& expression, std::initializer_list<std::string_view> operations) {
  return expression.kind == Expression::Kind::call && std::ranges::count(operations, expression.text) != 0;
}

bool is_comparison(const Expression& expression) {
  return is_call_of(expression, {"==", "!=", "<", "<=", ">", ">="});
}

bool is_logic(const Expression& expression) {
  return is_call_of(expression, {"and", "or", "not"});
}

}  // namespace

Formula FormulaReader::value(const Excerpt& text) {
  // A lone word is never a keyword, so `at(goal)` and `says(not)` are facts like any other.
  if (is_plain_name(text.text()) || is_plain_integer(text.text()) || text.text() == "_") {
    return word(text.text(), text.span());
  }
  return value(syntax::parse_expression(text, syntax::Names::free_text));
}

Formula FormulaReader::condition(const Excerpt& text) {
  return condition(syntax::parse_expression(text, syntax::Names::free_text));
}

Formula FormulaReader::value(const Expression& expression) {
  const std::vector<Expression>& operands = expression.arguments;
  switch (expression.kind) {
    case Expression::Kind::name:
    case Expression::Kind::integer: return word(expression.text, expression.span);
    case Expression::Kind::real:
      refuse(expression.span, "numbers here are integers; a decimal point is allowed only as in 'cost: 2.5'");
    case Expression::Kind::call:
      if (is_comparison(expression) || is_logic(expression)) {
        refuse(expression.span, "this is a condition, but a name or a number must stand here");
      }
      if (expression.text != "if") return arithmetic(expression);
      return Formula::apply(Formula::Kind::choice, "if",
                            {condition(operands[0]), value(operands[1]), value(operands[2])},
                            expression.span);
    case Expression::Kind::string: refuse(expression.span, "a name is written without quotes or spaces");
    default: refuse(expression.span, "a name, an integer or arithmetic must stand here");
  }
}

Formula FormulaReader::condition(const Expression& expression) {
  const std::string& text = expression.text;
  const Span span = expression.span;
  if (expression.kind == Expression::Kind::name && (text == "true" || text == "True")) {
    return Formula::apply(Formula::Kind::logic, "True", {}, span);
  }
  if (expression.kind == Expression::Kind::name && (text == "false" || text == "False")) {
    return Formula::apply(Formula::Kind::logic, "False", {}, span);
  }
  const bool compares = is_comparison(expression);
  if (!compares && !is_logic(expression) && !is_call_of(expression, {"if"})) {
    refuse(span, "a condition compares values, as in 'n < 3'; to ask for a fact, use 'needs' or 'forbids'");
  }
  const auto kind = compares       ? Formula::Kind::comparison
                    : text == "if" ? Formula::Kind::choice
                                   : Formula::Kind::logic;
  Formula formula = Formula::apply(kind, text, {}, span);
  for (const Expression& operand : expression.arguments) {
    formula.operands.push_back(compares ? value(operand) : condition(operand));
  }
  return formula;
}

Formula FormulaReader::word(const std::string& text, Span span) {
  if (text == "_") refuse(span, "'_' has no meaning here; name a variable under 'with'");
  if (const auto variable = std::ranges::find(variables_, text); variable != variables_.end()) {
    return Formula::variable(variable - variables_.begin(), span);
  }
  for (const std::string& variable : variables_) {
    if (!text.starts_with(variable + '-') && !text.ends_with('-' + variable)) continue;
    lexicon_.diagnostics().warn(
        span,
        fmt::format("'{}' is one name, though '{}' is a variable; subtraction needs spaces around the '-'",
                    text, variable));
    break;
  }
  return Formula::name(lexicon_.name(text, span), span);
}

Formula FormulaReader::arithmetic(const Expression& call) {
  if (!is_call_of(call, {"+", "-", "*", "/", "%"})) {
    const std::array<std::string, 3> functions = {"min", "max", "abs"};
    if (std::ranges::count(functions, call.text) == 0) {
      refuse(call.span,
             fmt::format("there is no function '{}', only min, max and abs, and facts do not nest{}",
                         call.text, suggestion(call.text, functions)));
    }
    if (const std::size_t arity = call.text == "abs" ? 1 : 2; call.arguments.size() != arity) {
      for (const Expression& operand : call.arguments) yaml::refuse_if_cut(operand.span);
      refuse(call.span, fmt::format("'{}' takes {}", call.text, counted(arity, "argument")));
    }
  }
  Formula formula = Formula::apply(Formula::Kind::arithmetic, call.text, {}, call.span);
  for (const Expression& operand : call.arguments) formula.operands.push_back(value(operand));
  return formula;
}

}  // namespace retort::planner

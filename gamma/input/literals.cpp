#include "gamma/input/literals.hpp"

#include <algorithm>

#include "engine/base/yaml/cut_number.hpp"
#include "engine/language/syntax/parser.hpp"

namespace retort::gamma {
namespace {

/// As the zeros of `1,000` are, which has a warning of its own.
bool is_rest_of_thousands(const Expression& numeral) {
  const std::optional<yaml::CutNumber> number = yaml::cut_number_at(numeral.span);
  return number && number->is_thousands;
}

/// How many characters integers joined by `-` or `/` take with no spaces. Empty for any other expression.
std::optional<std::size_t> joined_length(const Expression& expression) {
  if (expression.kind == Syntax::integer) return expression.text.size();
  if (expression.kind != Syntax::call || (expression.text != "-" && expression.text != "/") ||
      expression.arguments.size() != 2)
    return std::nullopt;
  const std::optional<std::size_t> left = joined_length(expression.arguments[0]);
  const std::optional<std::size_t> right = joined_length(expression.arguments[1]);
  return left && right ? std::optional(*left + 1 + *right) : std::nullopt;
}

}  // namespace

bool is_operation(const Expression& expression) {
  return expression.kind == Syntax::call &&
         (!continues_name(first_character(expression.text).code) || syntax::is_keyword(expression.text));
}

bool calls_function(const Expression& expression) {
  return has_part(expression, [](const Expression& part) {
    return (part.kind == Syntax::call && !is_operation(part)) || syntax::is_function_form(part);
  });
}

bool is_arithmetic_on_numerals(const Expression& expression) {
  return is_operation(expression) && std::ranges::all_of(expression.arguments, [](const Expression& operand) {
           return is_numeral(operand) || is_arithmetic_on_numerals(operand);
         });
}

bool has_leading_zero(const Expression& expression) {
  const std::string_view digits =
      std::string_view(expression.text).substr(expression.text.starts_with('-') ? 1 : 0);
  return is_numeral(expression) && digits.size() > 1 && digits[0] == '0' && is_digit(digits[1]);
}

bool is_spelled_as_date(const Expression& expression) {
  const auto ends_in_integer = [&](const Expression& part) {
    return part.kind == Syntax::call && part.text == expression.text && part.arguments.size() == 2 &&
           part.arguments[1].kind == Syntax::integer;
  };
  if ((expression.text != "-" && expression.text != "/") || !ends_in_integer(expression)) return false;
  const Expression& start = expression.arguments[0];
  if (!ends_in_integer(start) || start.arguments[0].kind != Syntax::integer) return false;
  const std::size_t first = start.arguments[0].text.size();
  const std::size_t middle = start.arguments[1].text.size();
  const std::size_t last = expression.arguments[1].text.size();
  return std::max(first, last) == 4 && std::min(first, last) <= 2 && middle <= 2 &&
         expression.span.end - expression.span.begin == first + middle + last + 2;
}

bool is_joined_integers(const Expression& expression) {
  return expression.kind == Syntax::call &&
         joined_length(expression) == std::size_t{expression.span.end - expression.span.begin};
}

void warn_if_meant_as_text(const Expression& value, Standing standing, Diagnostics& diagnostics) {
  const auto warn = [&](const std::string& cause) {
    diagnostics.warn(value.span,
                     cause + R"(; a string has double quotes of its own, inside any of YAML's: '"..."')");
  };
  if (is_spelled_as_date(value)) return warn("this date was computed as arithmetic");
  if (standing == Standing::item && is_joined_integers(value))
    return warn("this item was computed as arithmetic");
  if (has_leading_zero(value) && !is_rest_of_thousands(value))
    return warn("this number loses its leading zero");
  const bool has_items =
      value.kind == Syntax::list || value.kind == Syntax::tuple || value.kind == Syntax::set;
  for (const Expression& part : value.arguments)
    warn_if_meant_as_text(part, has_items ? standing : Standing::formula, diagnostics);
}

std::optional<Expression> truth_value(std::string_view text, Span span) {
  if (text != "true" && text != "false") return std::nullopt;
  return constructed(text == "true" ? "True" : "False", {}, span);
}

void capitalise_truth_values(Expression& value, const NameSet& defined) {
  walk(value, [&](Expression& part) {
    if (part.kind != Syntax::name || defined.contains(part.text)) return;
    if (const auto truth = truth_value(part.text, part.span)) part = *truth;
  });
}

}  // namespace retort::gamma

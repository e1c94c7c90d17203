#include "gamma/input/parameters.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/language/syntax/binding.hpp"
#include "engine/language/syntax/parser.hpp"
#include "gamma/input/listed.hpp"
#include "gamma/input/literals.hpp"
#include "gamma/input/quoted.hpp"

namespace retort::gamma {
namespace {

void check_parameter_name(const Excerpt& key, const NameSet& functions) {
  const std::string& name = key.text();
  bool is_name =
      !name.empty() && is_letter(first_character(name).code) && !is_capital(first_character(name).code);
  for (std::string_view rest = name; !rest.empty(); rest.remove_prefix(first_character(rest).bytes))
    is_name = is_name && continues_name(first_character(rest).code);
  if (!is_name)
    refuse(key.span(), fmt::format("'{}' cannot name a parameter: begin with a small letter, and go on with "
                                   "letters, digits and '_'",
                                   name));
  if (syntax::is_keyword(name))
    refuse(key.span(), fmt::format("'{}' is a keyword, and cannot name a parameter", name));
  if (functions.contains(name))
    refuse(key.span(), fmt::format("'{}' names both a parameter and a function", name));
}

/// As in `New York` and `x-ray`.
bool is_plain_words(std::string_view text) {
  return is_letter(first_character(text).code) &&
         text.find_first_of("([{\"+*/%<>=") == std::string_view::npos &&
         text.find(" - ") == std::string_view::npos;
}

/// As in `2024-01-31`, which nobody means as a subtraction.
bool is_date(std::string text) {
  std::ranges::replace_if(text, is_digit, '0');
  return text == "0000-00-00";
}

Expression read_scalar(const yaml::Node& node, const NameSet& constants, Diagnostics& diagnostics) {
  const Excerpt& text = node.scalar;
  Expression string{Syntax::string, node.verbatim(), {}, node.span};
  if (text.text().empty() || is_date(text.text())) return string;
  const bool is_quoted = node.style == yaml::Node::Style::double_quoted;
  if (const auto truth = truth_value(text.text(), node.span); truth && !is_quoted) return *truth;
  if (!is_quoted && !is_plain_words(text.text())) {
    Expression value = syntax::parse_expression(node.as_code("a parameter"));
    warn_if_meant_as_text(value, Standing::formula, diagnostics);
    return value;
  }

  const std::optional<Expression> expression = parse_if_meant(text, [&](const Expression& word) {
    return word.kind == Syntax::constructor || constants.contains(word.text);
  });
  // Quotes keep YAML from cutting a term that has parts. Around any other they mean a string.
  if (!expression || (is_quoted && expression->arguments.empty())) return string;
  if (is_quoted && is_arithmetic_on_numerals(*expression))
    diagnostics.warn(node.span, say_which(node.verbatim(), Reading::code));
  return *expression;
}

Expression read_default(const yaml::Node::Entry& entry, const NameSet& constants, Diagnostics& diagnostics) {
  const yaml::Node& node = entry.value;
  const std::string what = fmt::format("the parameter '{}'", entry.key.text());
  if (node.style == yaml::Node::Style::null) {
    diagnostics.warn(node.span,
                     fmt::format(R"({} needs a value, so null was read as the string "null")", what));
    return {Syntax::string, "null", {}, node.span};
  }
  if (node.kind == yaml::Node::Kind::empty) refuse(entry.key.span(), what + " needs a value");
  if (node.kind == yaml::Node::Kind::scalar) return read_scalar(node, constants, diagnostics);
  Expression value = syntax::parse_expression(yaml::term_of(node, what));
  capitalise_truth_values(value, constants);
  warn_if_meant_as_text(value, Standing::formula, diagnostics);
  return value;
}

/// Allowing only earlier parameters rules out cycles.
void check_order(const Description& description, const Parameter& parameter) {
  syntax::walk_free(parameter.value, [&](const Expression& part) {
    const Parameter* used = part.kind == Syntax::name ? description.parameter(part.text) : nullptr;
    if (used != nullptr && used >= &parameter)
      refuse(part.span,
             fmt::format("the parameter '{}' may use only the parameters before it, and '{}' is not one",
                         parameter.name, part.text));
  });
}

Parameter& parameter_named(const Excerpt& name, Description& description) {
  const auto place = description.parameter_places.find(name.text());
  if (place != description.parameter_places.end()) return description.parameters[place->second];
  std::vector<std::string> names(description.parameters.size());
  std::ranges::transform(description.parameters, names.begin(), &Parameter::name);
  const std::string known = names.empty() ? "none" : fmt::to_string(fmt::join(names, ", "));
  refuse(name.span(), fmt::format("there is no parameter '{}' (the program has {}){}", name.text(), known,
                                  suggestion(name.text(), names)));
}

}  // namespace

void read_parameters(const yaml::Node& node, Description& description, Context& context) {
  const Budget& budget = context.budget;
  NameSet functions;
  for (const syntax::Rule& rule : description.functions.rules) functions.insert(rule.name);
  const std::span<const yaml::Node::Entry> entries = node.as_map("'parameters'");
  for (const yaml::Node::Entry& entry : polled(entries, budget)) {
    check_parameter_name(entry.key, functions);
    description.parameter_places.emplace(entry.key.text(), description.parameters.size());
    description.parameters.push_back({entry.key.text(), {}, entry.key.span()});
  }
  const NameSet constants = constants_of(description);
  for (const std::size_t i : polled_below(entries.size(), budget)) {
    description.parameters[i].value = read_default(entries[i], constants, context.diagnostics);
    check_order(description, description.parameters[i]);
  }
}

void set_parameter(Description& description, const std::string& setting, Context& context) {
  const Excerpt text(context.sources.add("--set", setting));
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos) refuse(text.span(), "expected name=value, as in --set n=100");
  Parameter& parameter = parameter_named(text.slice(0, equals), description);
  const Excerpt value = text.slice(equals + 1, setting.size());
  const std::string& typed = value.text();
  if (parameter.value.kind == Syntax::string && !typed.starts_with('"')) {
    parameter.value = {Syntax::string, typed, {}, value.span()};
  } else if (const auto truth = truth_value(typed, value.span())) {
    parameter.value = *truth;
  } else {
    parameter.value = syntax::parse_expression(value);
  }
  check_order(description, parameter);
}

}  // namespace retort::gamma

#include "gamma/reading/parameters.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/source/unicode.hpp"
#include "engine/syntax/parser.hpp"

namespace retort::gamma {
namespace {

void check_parameter_name(const Excerpt& key, const syntax::Module& functions) {
  const std::string& name = key.text();
  bool is_name = !name.empty() && is_letter(first_character(name).code) && !is_capital(first_character(name).code);
  for (std::string_view rest = name; !rest.empty(); rest.remove_prefix(first_character(rest).bytes))
    is_name = is_name && continues_name(first_character(rest).code);
  if (!is_name)
    refuse(key.span(), fmt::format("'{}' cannot name a parameter: begin with a small letter, and go on with "
                                   "letters, digits and '_'", name));
  if (syntax::is_keyword(name)) refuse(key.span(), fmt::format("'{}' is a keyword, and cannot name a parameter", name));
  if (std::ranges::count(functions.rules, name, &syntax::Rule::name) > 0)
    refuse(key.span(), fmt::format("'{}' names both a parameter and a function", name));
}

/// Text that only a string could be: it starts with a letter, and has no bracket, quote or operator.
bool is_plain_words(std::string_view text) {
  return !text.empty() && is_letter(first_character(text).code) &&
         text.find_first_of("([{\"+*/%<>=") == std::string_view::npos && text.find(" - ") == std::string_view::npos;
}

Excerpt text_of(const yaml::Node::Entry& entry) {
  const yaml::Node& node = entry.value;
  if (node.kind == yaml::Node::Kind::scalar) return node.scalar;
  const Span span = node.span;
  if (node.kind == yaml::Node::Kind::empty || span.begin == span.end)
    refuse(entry.key.span(), fmt::format("the parameter '{}' needs one value, on its line", entry.key.text()));
  Excerpt typed;
  typed.append(std::string_view(span.source->text).substr(span.begin, span.end - span.begin), span.source, span.begin);
  return typed;
}

Expression read_default(const yaml::Node::Entry& entry, std::span<const std::string> constants) {
  const Excerpt text = text_of(entry);
  const std::string& typed = text.text();
  const Span span = entry.value.span;
  if (typed == "true" || typed == "false") return constructed(typed == "true" ? "True" : "False", {}, span);
  if (typed.empty()) return {Syntax::string, {}, {}, span};
  if (!is_plain_words(typed)) return syntax::parse_expression(text);
  const bool is_quoted = span.begin < span.source->text.size() && span.source->text[span.begin] == '"';
  const bool is_constructor = !is_quoted && is_capital(first_character(typed).code) && typed.find(' ') == std::string::npos;
  const bool is_constant = std::ranges::count(constants, typed.substr(0, typed.find('-'))) > 0;
  return is_constructor || is_constant ? syntax::parse_expression(text) : Expression{Syntax::string, typed, {}, span};
}

/// Allowing only earlier parameters rules out cycles.
void check_order(const Description& description, std::size_t index) {
  const std::span<const Parameter> later = std::span(description.parameters).subspan(index);
  walk(later.front().value, [&](const Expression& part) {
    if (part.kind == Syntax::name && std::ranges::count(later, part.text, &Parameter::name) > 0)
      refuse(part.span, fmt::format("the parameter '{}' may use only the parameters before it, and '{}' is not one",
                                    later.front().name, part.text));
  });
}

}  // namespace

void read_parameters(const yaml::Node& node, Description& description) {
  const std::span<const yaml::Node::Entry> entries = node.as_map("'parameters'");
  for (const yaml::Node::Entry& entry : entries) {
    check_parameter_name(entry.key, description.functions);
    description.parameters.push_back({entry.key.text(), {}, entry.key.span()});
  }
  const std::vector<std::string> constants = constants_of(description);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    description.parameters[i].value = read_default(entries[i], constants);
    check_order(description, i);
  }
}

void set_parameter(Description& description, const std::string& setting, Context& context) {
  const Excerpt text(context.sources.add("--set", setting));
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos) refuse(text.span(), "expected name=value, as in --set n=100");
  const std::string name = setting.substr(0, equals);
  const auto parameter = std::ranges::find(description.parameters, name, &Parameter::name);
  if (parameter == description.parameters.end()) {
    std::vector<std::string> names = constants_of(description);
    names.resize(description.parameters.size());
    const std::string known = names.empty() ? "none" : fmt::to_string(fmt::join(names, ", "));
    refuse(text.span(0, equals),
           fmt::format("there is no parameter '{}' (the program has {}){}", name, known, suggestion(name, names)));
  }
  const Excerpt value = text.slice(equals + 1, setting.size());
  const std::string& typed = value.text();
  if (parameter->value.kind == Syntax::string && !typed.starts_with('"')) {
    parameter->value = {Syntax::string, typed, {}, value.span()};
  } else if (typed == "true" || typed == "false") {
    parameter->value = constructed(typed == "true" ? "True" : "False", {}, value.span());
  } else {
    parameter->value = syntax::parse_expression(value);
  }
  check_order(description, parameter - description.parameters.begin());
}

}  // namespace retort::gamma

#include "gamma/input/written_reaction.hpp"

#include <fmt/format.h>

#include "engine/language/syntax/parser.hpp"
#include "gamma/input/advice.hpp"
#include "gamma/input/listed.hpp"

namespace retort::gamma {
namespace {

Expressions read_conditions(const yaml::Node* node, Context& context) {
  Expressions conditions;
  for (Listed& listed : read_listed(node, "a condition", context)) {
    if (listed.count || listed.last || has_part(listed.value, is_range))
      context.diagnostics.error(listed.value.span, "a condition holds no count and no range");
    if (has_part(listed.value, is_negated_element))
      context.diagnostics.error(
          listed.value.span,
          "'if' cannot look for elements: put a pattern that no element may fit under 'unless'");
    conditions.push_back(std::move(listed.value));
  }
  return conditions;
}

std::vector<Listed> without_counts(std::vector<Listed> all, std::string_view reason, Context& context) {
  for (const Listed& listed : all)
    if (listed.count)
      context.diagnostics.error(listed.count->span, fmt::format("a count cannot stand here: {}", reason));
  return all;
}

Expression read_value(const yaml::Node& node, Span key, std::string_view what) {
  if (node.kind == yaml::Node::Kind::empty) refuse(key, fmt::format("{} needs a value", what));
  return syntax::parse_expression(node.kind == yaml::Node::Kind::scalar ? node.as_code(what)
                                                                        : yaml::term_of(node, what));
}

Expressions read_number(const yaml::Node::Entry& reaction, std::string_view key) {
  const yaml::Node* node = reaction.value.find_optional(key);
  if (node == nullptr) return {};
  try {
    return {read_value(*node, reaction.key.span(), fmt::format("'{}'", key))};
  } catch (const Error& error) {
    if (key != "priority" || !std::string_view(error.what()).starts_with("expected one expression")) throw;
    refuse(node->span, std::string(advice_on_priority));
  }
}

std::vector<Parameter> read_lets(const yaml::Node* node) {
  std::vector<Parameter> lets;
  if (node == nullptr) return lets;
  if (node->kind == yaml::Node::Kind::scalar || node->kind == yaml::Node::Kind::list)
    refuse(node->span, "'let' must be a map from name to expression, as in {total: a + b}");
  for (const auto& [key, value] : node->as_map("'let'")) {
    const Expression name = syntax::parse_expression(key);
    if (name.kind != Syntax::name || name.text == "_")
      refuse(key.span(), fmt::format("'{}' cannot name a value: begin with a small letter", key.text()));
    lets.push_back({name.text, read_value(value, key.span(), fmt::format("'{}'", name.text)), key.span()});
  }
  return lets;
}

WrittenReaction selection(WrittenReaction::Role role, std::string name, Listed pattern, Context& context) {
  WrittenReaction written{.name = std::move(name), .role = role, .span = pattern.value.span};
  if (pattern.where) written.conditions.push_back(*std::exchange(pattern.where, std::nullopt));
  written.given = without_counts({std::move(pattern)}, "each element that fits is taken", context);
  return written;
}

}  // namespace

WrittenReaction read_reaction(const yaml::Node::Entry& entry, Context& context) {
  const yaml::Node& node = entry.value;
  const std::string& name = entry.key.text();
  if (node.kind == yaml::Node::Kind::scalar && (name == "replace" || name == "keep" || name == "given"))
    refuse(entry.key.span(),
           fmt::format("a reaction needs a name: put '{}' and its other keys under one", name));
  node.allow_keys({"replace", "keep", "given", "unless", "let", "if", "by", "ensure", "priority", "rate"},
                  fmt::format("the reaction '{}'", name));
  return {.name = name,
          .span = entry.key.span(),
          .replace = read_patterns(node.find("replace"), "'replace'", context),
          .keep = read_patterns(node.find("keep"), "'keep'", context),
          .given = without_counts(
              read_patterns(node.find("given"), "'given'", context),
              "the patterns of 'given' may share one element; 'keep' asks for several copies", context),
          .unless = without_counts(read_guarded(node.find("unless"), "'unless'", context),
                                   "'unless' asks that no element fit", context),
          .lets = read_lets(node.find("let")),
          .conditions = read_conditions(node.find("if"), context),
          .by = read_listed(node.find("by"), "'by'", context),
          .ensure = without_counts(read_listed(node.find("ensure"), "'ensure'", context),
                                   "'ensure' adds one copy, if there is none", context),
          .priority = read_number(entry, "priority"),
          .rate = read_number(entry, "rate")};
}

std::vector<WrittenReaction> read_selections(const yaml::Node& root, Context& context) {
  std::vector<WrittenReaction> selections;
  if (const yaml::Node* output = root.find_optional("output")) {
    std::vector<Listed> patterns = read_guarded(output, "'output'", context);
    context.diagnostics.raise_errors();
    if (patterns.empty())
      refuse(output->span, "'output' needs a pattern; without the key, every element is printed");
    for (Listed& pattern : patterns)
      selections.push_back(selection(WrittenReaction::Role::output, "output", std::move(pattern), context));
  }
  const yaml::Node* watch = root.find_optional("watch");
  if (watch == nullptr) return selections;
  if (watch->kind == yaml::Node::Kind::scalar || watch->kind == yaml::Node::Kind::list)
    refuse(watch->span, "'watch' must be a map from name to pattern, as in {sick: Infected(_)}");
  for (const auto& [name, node] : watch->as_map("'watch'")) {
    std::vector<Listed> patterns = read_guarded(&node, "'watch'", context);
    context.diagnostics.raise_errors();
    if (patterns.size() != 1)
      refuse(name.span(), fmt::format("'{}' in 'watch' needs exactly one pattern", name.text()));
    selections.push_back(
        selection(WrittenReaction::Role::watch, name.text(), std::move(patterns.front()), context));
  }
  return selections;
}

}  // namespace retort::gamma

#include "gamma/input/description.hpp"

#include <fmt/format.h>

#include "engine/language/syntax/parser.hpp"
#include "gamma/input/elements.hpp"
#include "gamma/input/function_names.hpp"
#include "gamma/input/listed.hpp"
#include "gamma/input/parameters.hpp"

namespace retort::gamma {
namespace {

Expressions read_conditions(const yaml::Node* node, Context& context) {
  Expressions conditions;
  for (Listed& listed : read_listed(node, "a condition", context)) {
    if (listed.count || listed.last)
      context.diagnostics.error(listed.value.span, "a condition holds no count and no range");
    conditions.push_back(std::move(listed.value));
  }
  return conditions;
}

WrittenReaction read_reaction(const yaml::Node::Entry& entry, std::size_t stage, Context& context) {
  const yaml::Node& node = entry.value;
  const std::string& name = entry.key.text();
  if (node.kind == yaml::Node::Kind::scalar && (name == "replace" || name == "keep"))
    refuse(entry.key.span(),
           fmt::format("a reaction needs a name: put '{}' and its other keys under one", name));
  node.allow_keys({"replace", "keep", "if", "by"}, fmt::format("the reaction '{}'", name));
  return {.name = name,
          .stage = stage,
          .span = entry.key.span(),
          .replace = read_listed(node.find("replace"), "'replace'", context),
          .keep = read_listed(node.find("keep"), "'keep'", context),
          .conditions = read_conditions(node.find("if"), context),
          .by = read_listed(node.find("by"), "'by'", context)};
}

void read_stage(const yaml::Node& node, std::string_view what, Description& description, Context& context) {
  for (const yaml::Node::Entry& entry : node.as_map(what))
    context.attempt(
        [&] { description.reactions.push_back(read_reaction(entry, description.stages, context)); });
  ++description.stages;
}

void read_stages(const yaml::Node& root, Description& description, Context& context) {
  const yaml::Node* stages = root.find_optional("stages");
  const yaml::Node* reactions = stages != nullptr ? root.find_optional("reactions") : root.find("reactions");
  if (reactions == nullptr && stages == nullptr)
    refuse(root.span, "a GAMMA program needs 'reactions' or 'stages'");
  if (reactions != nullptr && stages != nullptr)
    refuse(stages->span,
           "a program has 'reactions' or 'stages', not both: make the reactions one more stage");
  if (reactions != nullptr) return read_stage(*reactions, "'reactions'", description, context);
  if (stages->kind != yaml::Node::Kind::list && stages->kind != yaml::Node::Kind::empty)
    refuse(stages->span, "'stages' must be a list: begin each stage with '- '");
  for (const yaml::Node& stage : stages->items) read_stage(stage, "a stage", description, context);
}

syntax::Module read_functions(const yaml::Node& node, Context& context) {
  if (node.kind == yaml::Node::Kind::empty) return {};
  if (node.kind != yaml::Node::Kind::scalar)
    refuse(node.span, "'functions' must be ACRWL text: write 'functions: |' and indent the rules below it");
  syntax::Module module = syntax::parse_module(node.scalar, context);
  if (module.goal) refuse(module.goal->front().span, "'functions' cannot hold a goal");
  return module;
}

}  // namespace

const Parameter* Description::parameter(const std::string& called) const {
  const auto place = parameter_places.find(called);
  return place == parameter_places.end() ? nullptr : &parameters[place->second];
}

bool is_gamma_program(const yaml::Node& root) {
  return root.find("reactions") != nullptr || root.find("stages") != nullptr ||
         root.find("multiset") != nullptr;
}

Description describe(const yaml::Node& root, Context& context) {
  if (root.find("initial") != nullptr && !is_gamma_program(root))
    refuse(root.span, "this is a planning problem, not a GAMMA program: run it with 'retort plan'");
  root.allow_keys({"name", "parameters", "functions", "reactions", "stages", "multiset", "tables"},
                  "a GAMMA program");
  Description description;
  if (const yaml::Node* name = root.find("name"); name != nullptr && name->kind != yaml::Node::Kind::empty)
    description.name = name->as_text("'name'").text();
  if (const yaml::Node* functions = root.find("functions"))
    description.functions = read_functions(*functions, context);
  if (const yaml::Node* parameters = root.find("parameters"))
    read_parameters(*parameters, description, context);
  read_stages(root, description, context);
  description.multiset = read_elements(root.find("multiset"), description, context);
  for (Parameter& parameter : description.parameters)
    mark_function_names(parameter.value, description, {}, context);
  for (Listed& listed : polled(description.multiset, context.budget)) {
    mark_function_names(listed.value, description, {}, context);
    if (listed.count) mark_function_names(*listed.count, description, {}, context);
    if (listed.last) mark_function_names(*listed.last, description, {}, context);
  }
  context.diagnostics.raise_errors();
  return description;
}

void walk_parts(const Description& description, const PartVisitor& visitor) {
  const auto computed = [&](const Expression& part) { visitor(part, false); };
  const auto matched = [&](const Expression& part) { visitor(part, true); };
  const auto walk_listed = [&](const std::vector<Listed>& all, const auto& value_visitor) {
    for (const Listed& listed : all) {
      if (listed.count) walk(*listed.count, computed);
      walk(listed.value, value_visitor);
      if (listed.last) walk(*listed.last, computed);
    }
  };
  for (const syntax::Rule& rule : description.functions.rules) {
    walk_each(rule.patterns, matched);
    walk(rule.body, computed);
    walk_each(rule.conditions, computed);
  }
  for (const Parameter& parameter : description.parameters) walk(parameter.value, computed);
  for (const WrittenReaction& reaction : description.reactions) {
    walk_listed(reaction.replace, matched);
    walk_listed(reaction.keep, matched);
    walk_each(reaction.conditions, computed);
    walk_listed(reaction.by, computed);
  }
  walk_listed(description.multiset, computed);
}

NameSet constants_of(const Description& description) {
  NameSet names;
  for (const Parameter& parameter : description.parameters) names.insert(parameter.name);
  for (const syntax::Rule& rule : description.functions.rules)
    if (rule.patterns.empty()) names.insert(rule.name);
  return names;
}

NameSet declared_constructors(const Description& description) {
  NameSet names{"False", "True"};
  for (const syntax::Data& data : description.functions.data)
    for (const syntax::Constructor& constructor : data.constructors) names.insert(constructor.name);
  return names;
}

}  // namespace retort::gamma

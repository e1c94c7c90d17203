#include "gamma/input/description.hpp"

#include <fmt/format.h>

#include "engine/language/syntax/parser.hpp"
#include "gamma/input/elements.hpp"
#include "gamma/input/function_names.hpp"
#include "gamma/input/parameters.hpp"
#include "gamma/input/written_reaction.hpp"

namespace retort::gamma {
namespace {

/// Each reaction has the stage's place in the file, for its name in reports.
void read_stage(const yaml::Node& node, std::string_view what, std::optional<std::size_t> cycle,
                Description& description, std::vector<WrittenStep>& steps, Context& context) {
  const std::size_t before = description.reactions.size();
  for (const yaml::Node::Entry& entry : node.as_map(what)) {
    context.attempt([&] {
      WrittenReaction& reaction = description.reactions.emplace_back(read_reaction(entry, context));
      reaction.stage = description.stages;
      reaction.cycle = cycle.value_or(reaction.stage);
    });
  }
  if (description.reactions.size() > before) steps.push_back({description.filled_stages++});
  ++description.stages;
}

void read_steps(const yaml::Node& list, std::optional<std::size_t> cycle, Description& description,
                std::vector<WrittenStep>& steps, Context& context) {
  if (list.kind != yaml::Node::Kind::list && list.kind != yaml::Node::Kind::empty)
    refuse(list.span, "'stages' must be a list: begin each stage with '- '");
  for (const yaml::Node& stage : list.items) {
    // A reaction may be called `repeat` or `stages` too, but is a map.
    const yaml::Node* times = stage.find("repeat");
    const yaml::Node* body = stage.find("stages");
    const bool has_times = times != nullptr && times->kind == yaml::Node::Kind::scalar;
    if (!has_times && (body == nullptr || body->kind != yaml::Node::Kind::list)) {
      read_stage(stage, "a stage", cycle, description, steps, context);
      continue;
    }
    if (!has_times || body == nullptr)
      refuse(stage.span, "a loop needs both 'repeat', which is a number or 'stable', and 'stages'");
    stage.allow_keys({"repeat", "stages"}, "a loop");
    WrittenStep loop;
    if (times->scalar.text() != "stable") loop.times = syntax::parse_expression(times->as_code("'repeat'"));
    read_steps(*body, cycle.value_or(description.stages), description, loop.body, context);
    steps.push_back(std::move(loop));
  }
}

void read_stages(const yaml::Node& root, Description& description, Context& context) {
  const yaml::Node* stages = root.find_optional("stages");
  const yaml::Node* reactions = stages != nullptr ? root.find_optional("reactions") : root.find("reactions");
  if (reactions == nullptr && stages == nullptr)
    refuse(root.span, "a GAMMA program needs 'reactions' or 'stages'");
  if (reactions != nullptr && stages != nullptr)
    refuse(stages->span,
           "a program has 'reactions' or 'stages', not both: make the reactions one more stage");
  if (reactions != nullptr)
    return read_stage(*reactions, "'reactions'", {}, description, description.steps, context);
  read_steps(*stages, {}, description, description.steps, context);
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

std::string WrittenReaction::title() const {
  if (role == Role::output) return "'output'";
  return fmt::format(fmt::runtime(role == Role::watch ? "'{}' in 'watch'" : "the reaction '{}'"), name);
}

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
  root.allow_keys(
      {"name", "parameters", "functions", "reactions", "stages", "multiset", "tables", "output", "watch"},
      "a GAMMA program");
  Description description;
  if (const yaml::Node* name = root.find("name"); name != nullptr && name->kind != yaml::Node::Kind::empty)
    description.name = name->as_text("'name'").text();
  if (const yaml::Node* functions = root.find("functions"))
    description.functions = read_functions(*functions, context);
  if (const yaml::Node* parameters = root.find("parameters"))
    read_parameters(*parameters, description, context);
  read_stages(root, description, context);
  for (WrittenReaction& selection : read_selections(root, context)) {
    selection.stage = selection.cycle = description.stages;
    description.reactions.push_back(std::move(selection));
  }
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
      if (listed.where) walk(*listed.where, computed);
    }
  };
  for (const syntax::Rule& rule : description.functions.rules) {
    walk_each(rule.patterns, matched);
    walk(rule.body, computed);
    walk_each(rule.conditions, computed);
  }
  for (const Parameter& parameter : description.parameters) walk(parameter.value, computed);
  for (const WrittenReaction& reaction : description.reactions) {
    for (const auto* patterns : {&reaction.replace, &reaction.keep, &reaction.given, &reaction.unless})
      walk_listed(*patterns, matched);
    for (const Parameter& let : reaction.lets) walk(let.value, computed);
    walk_each(reaction.conditions, computed);
    for (const auto* products : {&reaction.by, &reaction.ensure}) walk_listed(*products, computed);
    for (const auto* numbers : {&reaction.priority, &reaction.rate}) walk_each(*numbers, computed);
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

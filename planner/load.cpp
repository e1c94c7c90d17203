#include "planner/load.hpp"

#include <algorithm>

#include "planner/input/pddl/reader.hpp"
#include "planner/input/yaml/reader.hpp"
#include "planner/translation/translate.hpp"

namespace retort::planner {
namespace {

Description describe_pddl(std::span<const Source* const> files, Context& context) {
  const Definitions definitions(files, context);
  if (!definitions.problem())
    refuse(definitions.domain()->span, "this is a domain; name its problem file too");
  if (!definitions.domain())
    refuse(definitions.problem()->span, "this is a problem; name its domain file too");
  return read_pddl(definitions, context);
}

Description describe_yaml(const Source& file, const Overrides& overrides, Context& context) {
  const yaml::Node root = yaml::read(file, context);
  if (root.find("reactions") != nullptr || root.find("stages") != nullptr) {
    refuse(root.span, "this is a GAMMA program, which 'retort gamma' runs");
  }
  if (is_yaml_domain(root)) {
    refuse(root.span,
           "there is no 'initial' and no 'goal'; add them, or name this file as a problem's 'domain'");
  }
  return read_yaml_problem(root, file, overrides, context);
}

}  // namespace

Problem load_problem(std::span<const std::string> paths, Context& context, const Overrides& overrides) {
  std::vector<const Source*> files;
  files.reserve(paths.size());
  for (const std::string& path : paths) files.push_back(&context.sources.load(path));
  return load_problem(files, context, overrides);
}

Problem load_problem(std::span<const Source* const> files, Context& context, const Overrides& overrides) {
  if (files.empty()) refuse({}, "a problem is one YAML file, or a PDDL domain and problem");
  const auto other = std::ranges::find_if_not(files, [](const Source* file) { return is_pddl(*file); });
  if (other == files.end() && !(overrides.settings.empty() && overrides.inputs.empty()))
    refuse({}, "--set and --input are for a YAML problem's parameters and tables, and PDDL has neither");
  if (other == files.end()) return translate(describe_pddl(files, context), context);
  if (files.size() > 1) {
    refuse({*other}, "this is not PDDL; a YAML problem is one file, and names any other under 'domain'");
  }
  return translate(describe_yaml(*files.front(), overrides, context), context);
}

bool is_pddl(const Source& file) {
  if (fold_case(file.name).ends_with(".pddl")) return true;
  const std::size_t first = file.text.find_first_not_of(" \t\n");
  return first != std::string::npos && (file.text[first] == '(' || file.text[first] == ';');
}

void check_yaml(const yaml::Node& root, const Source& file, Context& context) {
  translate(
      is_yaml_domain(root) ? read_yaml_domain(root, context) : read_yaml_problem(root, file, {}, context),
      context);
}

void check_pddl(std::span<const Source* const> files, Context& context) {
  translate(read_pddl(Definitions(files, context), context), context);
}

}  // namespace retort::planner

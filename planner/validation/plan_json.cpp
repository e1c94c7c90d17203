#include "planner/validation/plan_json.hpp"

#include <algorithm>

#include "engine/base/yaml/yaml.hpp"
#include "planner/validation/plan_line.hpp"

namespace retort::planner {
namespace {

WrittenPlan read_json_plan(const yaml::Node& node, const LabelReader& labels, const Budget& budget) {
  const yaml::Node* steps = node.find("steps");
  if (steps == nullptr || steps->kind != yaml::Node::Kind::list)
    refuse(node.span, "expected a plan, with a list of its \"steps\"");
  WrittenPlan plan{.start = node.span};
  for (const yaml::Node& item : steps->items) {
    const Excerpt& text = item.as_text("a step");
    PlanLine line = read_plan_line(text, 0, labels, budget);
    if (line.flaw) refuse(line.flaw->span, line.flaw->cause);
    if (line.entries.size() != 1 || line.end < text.text().size()) refuse(item.span, "expected one step");
    plan.steps.push_back(std::move(line.entries.front().step));
  }
  return plan;
}

/// Keeps the lines and columns of what is left.
const Source& blanked_before(const Source& source, std::size_t begin, Sources& sources) {
  std::string text = source.text;
  std::replace_if(text.begin(), text.begin() + begin, [](char c) { return c != '\n'; }, ' ');
  return sources.add(source.name, std::move(text));
}

}  // namespace

std::vector<WrittenPlan> read_json_plans(const Source& source, std::size_t begin, const LabelReader& labels,
                                         Context& context) {
  const yaml::Node root =
      yaml::read(begin == 0 ? source : blanked_before(source, begin, context.sources), context);
  const yaml::Node* list = root.find("plans");
  if (list == nullptr) return {read_json_plan(root, labels, context.budget)};
  if (list->items.empty()) refuse(list->span, "this list holds no plan to check");
  std::vector<WrittenPlan> plans;
  plans.reserve(list->items.size());
  for (const yaml::Node& plan : list->items) plans.push_back(read_json_plan(plan, labels, context.budget));
  return plans;
}

}  // namespace retort::planner

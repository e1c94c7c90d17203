#include "bench/study/trials/subject.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>

#include "bench/study/trials/child_job.hpp"
#include "bench/study/trials/workload.hpp"
#include "gamma/input/description.hpp"
#include "planner/input/pddl/definitions.hpp"
#include "planner/load.hpp"

namespace retort::measuring {
namespace {

struct Inspection {
  Kind kind = Kind::plan;
  std::vector<std::string> parameters;
  bool is_only_domain = false;
  bool needs_domain = false;
  bool has_rates = false;
};
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Inspection, kind, parameters, is_only_domain, needs_domain, has_rates)

void require_rereadable(const std::string& path) {
  std::error_code missing;
  if (path == "-" || std::filesystem::is_other(path, missing))
    refuse({},
           fmt::format("every run reads '{}' anew, so it must be a regular file, and not a stream", path));
}

Inspection inspect_yaml(const Source& file, Context& context) {
  const yaml::Node root = yaml::read(file, context);
  if (!gamma::is_gamma_program(root)) return {Kind::plan, planner::parameters_of(root, file, context)};
  Inspection found{Kind::gamma};
  const gamma::Description description = gamma::describe(root, context);
  for (const gamma::Parameter& parameter : description.parameters) found.parameters.push_back(parameter.name);
  found.has_rates =
      std::ranges::any_of(description.reactions, [](const auto& reaction) { return !reaction.rate.empty(); });
  return found;
}

Inspection inspect(const std::string& path, const Grid& grid) {
  Context context;
  const Source& file = context.sources.load(path);
  const std::string ending = fold_case(std::filesystem::path(path).extension().string());
  if (ending == ".acrwl") return {Kind::solve, parameters_of_acrwl(file, grid, context)};
  if (ending == ".yaml" || ending == ".yml" || ending == ".json") return inspect_yaml(file, context);
  if (!planner::is_pddl(file))
    refuse({}, fmt::format("cannot tell what kind of file '{}' is: expected .acrwl, .yaml, .json or .pddl",
                           path));
  const planner::Definitions definitions(std::array<const Source*, 1>{&file}, context);
  return {.is_only_domain = !definitions.problem(), .needs_domain = !definitions.domain()};
}

}  // namespace

// Files are read in a child, since every cell's peak memory would include whatever this process kept of them.
std::vector<Subject> subjects_of(const Grid& grid, const Conditions& conditions) {
  for (const std::string& input : grid.inputs) require_rereadable(input.substr(input.find('=') + 1));
  std::vector<Inspection> inspections;
  for (const std::string& path : grid.files) {
    require_rereadable(path);
    const ChildResult child = run_child_job(
        [&](int /*channel*/) { return nlohmann::json(inspect(path, grid)); }, {}, conditions.interruption);
    if (child.stopped != StopReason::none) refuse({}, fmt::format("'{}' does not fit in memory", path));
    inspections.push_back(child.found.get<Inspection>());
  }

  const std::size_t first_domain =
      std::ranges::find(inspections, true, &Inspection::is_only_domain) - inspections.begin();
  std::string domain = first_domain < grid.files.size() ? grid.files[first_domain] : "";
  if (!domain.empty() && std::ranges::none_of(inspections, &Inspection::needs_domain))
    refuse({}, fmt::format("'{}' is a domain; name a problem file too", domain));
  std::vector<Subject> subjects;
  for (std::size_t i = 0; i < grid.files.size(); ++i) {
    const Inspection& found = inspections[i];
    if (found.is_only_domain) {
      domain = grid.files[i];
    } else {
      subjects.push_back(
          {{found.kind, grid.files[i], found.needs_domain ? domain : ""}, found.parameters, found.has_rates});
    }
  }
  return subjects;
}

}  // namespace retort::measuring

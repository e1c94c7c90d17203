// From files to a problem that is ready to plan.
#pragma once

#include <span>
#include <string>

#include "engine/base/context.hpp"
#include "engine/base/yaml/yaml.hpp"
#include "planner/input/yaml/reader.hpp"
#include "planner/lifted/problem.hpp"

namespace retort::planner {

/// One YAML problem, or a PDDL domain and problem in either order. The context must outlive the problem.
Problem load_problem(std::span<const std::string> paths, Context& context, const Overrides& overrides = {});
Problem load_problem(std::span<const Source* const> files, Context& context, const Overrides& overrides = {});

/// Whether the file is PDDL: by its name, or failing that by how it starts.
bool is_pddl(const Source& file);

/// Runs the static checks on a problem, or on a domain or a PDDL problem alone. Throws what they find.
void check_yaml(const yaml::Node& root, const Source& file, Context& context);
void check_pddl(std::span<const Source* const> files, Context& context);

}  // namespace retort::planner

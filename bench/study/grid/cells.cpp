#include "bench/study/grid/cells.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bench/study/trials/workload.hpp"
#include "engine/language/solving/engine.hpp"
#include "gamma/run.hpp"

namespace retort::measuring {
namespace {

template <typename Names>
void check_names(std::string_view axis, const std::vector<std::string>& asked, const Names& names) {
  const std::vector<std::string> known(names.begin(), names.end());
  for (const std::string& name : asked)
    if (std::ranges::count(known, name) == 0)
      refuse({}, fmt::format("unknown {} '{}': choose from {}{}", axis, name, fmt::join(known, ", "),
                             suggestion(name, known)));
}

void check_size(std::size_t cells) {
  if (cells > most_cells) refuse({}, fmt::format("the grid has more than {} cells", most_cells));
}

void check_options_apply(const Grid& grid, std::span<const Subject> subjects) {
  const auto has = [&](Kind kind) {
    return std::ranges::any_of(subjects, [&](const Subject& subject) { return subject.job.kind == kind; });
  };
  const auto require = [](bool is_asked, bool is_met, const char* option, const char* what) {
    if (is_asked && !is_met) refuse({}, fmt::format("{} is for {}, and no file is one", option, what));
  };
  require(grid.optimal, has(Kind::plan), "--optimal", "planning problems");
  require(grid.explore, has(Kind::plan), "--explore", "planning problems");
  require(grid.schedules != Grid().schedules, has(Kind::gamma), "--schedule", "GAMMA programs");
  require(!grid.inputs.empty(), has(Kind::gamma) || has(Kind::plan), "--input",
          "GAMMA programs and planning problems");
  require(grid.confluent, has(Kind::gamma), "--confluent", "GAMMA programs");
  const bool is_stochastic = std::ranges::any_of(subjects, &Subject::has_rates) ||
                             std::ranges::count(grid.schedules, "stochastic") > 0;
  require(grid.until.has_value(), is_stochastic, "--until", "GAMMA programs with rates");
  require(grid.runs != 1, is_stochastic, "--runs", "GAMMA programs with rates");
  require(grid.all, has(Kind::gamma) || has(Kind::solve), "--all", "GAMMA and ACRWL programs");
  require(grid.goal.has_value(), has(Kind::solve), "--goal", "ACRWL programs");
}

void check_sweeps_apply(const Grid& grid, std::span<const Subject> subjects) {
  std::set<std::string> names;
  for (const Subject& subject : subjects) names.insert(subject.parameters.begin(), subject.parameters.end());
  const std::vector<std::string> known(names.begin(), names.end());
  for (const Sweep& sweep : grid.sweeps)
    if (!names.contains(sweep.parameter))
      refuse({}, fmt::format("no file has a parameter '{}' (they have {}){}", sweep.parameter,
                             known.empty() ? "none" : fmt::to_string(fmt::join(known, ", ")),
                             suggestion(sweep.parameter, known)));
}

std::vector<Job> jobs_of(const Grid& grid, const Subject& subject) {
  std::vector<Job> jobs{subject.job};
  for (const Sweep& sweep : grid.sweeps) {
    if (std::ranges::count(subject.parameters, sweep.parameter) == 0) continue;
    check_size(jobs.size() * sweep.values.size());
    for (const Job& job : std::exchange(jobs, {})) {
      for (const std::string& value : sweep.values)
        jobs.emplace_back(job).settings.push_back({sweep.parameter, value});
    }
  }
  return jobs;
}

/// Puts what will run in place of what was asked.
Cell as_it_runs(Cell cell, const Subject& subject, const Grid& grid) {
  if (cell.mutation == compiled) cell.engine = cell.schedule = "auto";
  if (cell.job.kind == Kind::solve && cell.engine == "auto") cell.engine = "narrowing";
  if (cell.job.kind != Kind::gamma || cell.engine != "auto" || grid.all) cell.schedule.clear();
  if (cell.schedule == "auto" && subject.has_rates) cell.schedule = "stochastic";
  if (cell.schedule == "auto" && cell.mutation != compiled) cell.schedule = "fair";
  if (cell.threads == 0) cell.threads = Workers().count();
  return cell;
}

std::vector<std::string> mutations_for(const Job& job, const Grid& grid,
                                       std::vector<std::string> strategies) {
  const bool can_compile = job.kind == Kind::plan || (job.kind == Kind::gamma && !grid.all);
  if (grid.mutations.empty()) {
    const bool is_wanted = std::ranges::count(grid.engines, "auto") > 0 &&
                           (job.kind == Kind::plan || std::ranges::count(grid.schedules, "auto") > 0);
    if (can_compile && is_wanted) strategies.emplace_back(compiled);
    return strategies;
  }
  std::vector<std::string> asked = grid.mutations;
  if (!can_compile) std::erase(asked, compiled);
  if (asked.empty())
    refuse({}, fmt::format("'{}' has no compiled path{}: name a strategy too", job.file,
                           job.kind == Kind::gamma ? " with --all" : ""));
  return asked;
}

}  // namespace

void check_grid(const Grid& grid, const std::vector<std::string>& strategies) {
  if (std::ranges::count(strategies, compiled) > 0) refuse({}, "a strategy cannot be named 'compiled'");
  std::vector<std::string> mutations = strategies;
  mutations.emplace_back(compiled);
  check_names("mutation strategy", grid.mutations, mutations);
  check_names("engine", grid.engines, engine_names);
  check_names("schedule", grid.schedules, gamma::schedule_names);
  if (grid.files.empty() || grid.engines.empty() || grid.schedules.empty() || grid.threads.empty() ||
      grid.repeats == 0)
    refuse({}, "a grid needs a file, an engine, a schedule, a thread count and a repeat");
  for (const Sweep& sweep : grid.sweeps) {
    if (sweep.values.empty()) refuse({}, fmt::format("the parameter '{}' has no value", sweep.parameter));
    if (std::ranges::count(grid.sweeps, sweep.parameter, &Sweep::parameter) > 1)
      refuse({}, fmt::format("the parameter '{0}' is set twice: list its values, as in --set {0}=1,2",
                             sweep.parameter));
  }
}

std::vector<Cell> cells_of(const Grid& grid, std::span<const Subject> subjects,
                           const std::vector<std::string>& strategies) {
  check_options_apply(grid, subjects);
  check_sweeps_apply(grid, subjects);
  std::vector<Cell> cells;
  std::set<Cell> seen;
  const auto add = [&](const Cell& cell) {
    if (seen.insert(cell).second) cells.push_back(cell);
    check_size(cells.size());
  };
  for (const Subject& subject : subjects)
    for (const Job& job : jobs_of(grid, subject))
      for (const std::string& mutation : mutations_for(job, grid, strategies))
        for (const std::string& engine : grid.engines)
          for (const std::string& schedule : grid.schedules)
            for (const std::size_t threads : grid.threads)
              add(as_it_runs({job, mutation, engine, schedule, threads}, subject, grid));
  return cells;
}

}  // namespace retort::measuring

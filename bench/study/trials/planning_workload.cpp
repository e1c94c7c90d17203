// Cells must agree on whether there is a plan, on the cheapest cost, and on the number of situations. Each
// plan has been replayed on the rules.

#include <fmt/format.h>

#include "bench/study/trials/workload.hpp"
#include "engine/base/source/wording.hpp"
#include "planner/lifted/costs.hpp"
#include "planner/load.hpp"
#include "planner/plan.hpp"

namespace retort::measuring {
namespace {

class PlanningWorkload final : public Workload {
 public:
  PlanningWorkload(planner::Problem problem, const Grid& grid) : problem_(std::move(problem)), grid_(grid) {}

  void run(const Cell& cell, const MutationStrategy* strategy, Context& context) override {
    const planner::PlanOptions options{.search = {.optimal = grid_.optimal},
                                       .engine = named<Engine>(engine_names, cell.engine),
                                       .strategy = strategy};
    if (grid_.explore) {
      result_.effort = planner::count_states(problem_, options, context).effort;
    } else {
      result_ = planner::plan(problem_, options, context);
    }
  }

  void examine(Measurement& measured, const Limits& /*limits*/) override {
    const planner::Effort& effort = result_.effort;
    measured.method = describe(effort.method);
    record(effort.mutations, measured.work);
    measured.work.duplicates += effort.search.duplicates;
    measured.work.states = effort.search.states;
    if (grid_.explore) {
      measured.result = counted(effort.search.states, "situation");
      measured.claims.push_back({"the number of situations", std::to_string(effort.search.states)});
      return;
    }
    measured.claims.push_back({"whether there is a plan", result_.plans.empty() ? "no" : "yes"});
    if (result_.plans.empty()) {
      measured.result = "unsolvable";
      return;
    }
    const std::string cost = planner::spell_cost(problem_, result_.plans.front());
    measured.result = fmt::format("cost {}{}", cost, result_.optimal ? ", cheapest" : "");
    if (result_.optimal && !result_.is_rounded) measured.claims.push_back({"the cheapest cost", cost});
  }

 private:
  planner::Problem problem_;
  const Grid& grid_;
  planner::PlanResult result_;
};

}  // namespace

std::unique_ptr<Workload> load_planning(const Job& job, const Grid& grid, Context& context) {
  std::vector<std::string> paths{job.domain, job.file};
  std::erase(paths, "");
  planner::Overrides overrides;
  if (!planner::is_pddl(context.sources.load(job.file))) overrides.inputs = grid.inputs;
  for (const auto& [parameter, value] : job.settings)
    overrides.settings.push_back(fmt::format("{}={}", parameter, value));
  return std::make_unique<PlanningWorkload>(planner::load_problem(paths, context, overrides), grid);
}

}  // namespace retort::measuring

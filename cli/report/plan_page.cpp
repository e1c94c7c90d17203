#include "cli/report/plan_page.hpp"

#include <fmt/format.h>

#include "cli/report/goal_progress.hpp"
#include "cli/report/plan_output.hpp"
#include "cli/report/plan_timeline.hpp"
#include "cli/report/plan_totals.hpp"
#include "cli/report/scene.hpp"
#include "planner/explanation/formula_text.hpp"
#include "planner/lifted/costs.hpp"

namespace retort::cli {
namespace {

constexpr std::size_t most_plans_shown = 10;
constexpr std::size_t most_conditions_shown = 300;
constexpr std::size_t most_blocks_drawn = 100;

/// What keeps a page small, and quick to write. Its plans share this equally.
struct Allowance {
  std::size_t timeline_bytes = 4'000'000;
  std::size_t rows_of_totals = 2'000;
  GoalProgress::Effort goal{.turns = 60'000, .evaluations = 5'000'000};

  Allowance share(std::size_t plans) const {
    return {timeline_bytes / plans, rows_of_totals / plans, {goal.turns / plans, goal.evaluations / plans}};
  }
};

/// After Ctrl-C or the time limit.
constexpr Allowance allowance_in_a_hurry{.timeline_bytes = 400'000,
                                         .goal{.turns = 60'000, .evaluations = 100'000}};

class PlanPage {
 public:
  PlanPage(Page& page, const planner::Problem& problem, const Budget& budget)
      : page_(page),
        problem_(problem),
        allowance_(budget.must_hurry() ? allowance_in_a_hurry : Allowance()),
        goal_(problem, most_conditions_shown),
        scene_(Scene::of(problem, most_blocks_drawn)) {}

  Json data(const planner::PlanResult& result) {
    Json data{{"goal", goal()},
              {"is_exact", problem_.goal.exact},
              {"constraints", constraints()},
              {"has_costs", problem_.has_costs},
              {"plans", Json::array()}};
    if (result.reason) data["reason"] = result.reason->message;
    if (const auto& metric = problem_.metric)
      data["metric"] = {{"start", number_as_json(metric->start)}, {"is_maximised", metric->is_maximised}};
    add_towers(data);

    const std::vector<std::uint64_t> shown = sample_evenly(result.plans.size(), most_plans_shown);
    for (const std::uint64_t index : shown)
      data["plans"].push_back(plan_data(result.plans[index], index + 1, allowance_.share(shown.size())));
    if (shown.empty()) data["start"] = plan_data({}, 0, allowance_);
    if (shown.size() < result.plans.size())
      page_.note(fmt::format("This is a sample of {} of the {} plans.", shown.size(), result.plans.size()));
    return data;
  }

 private:
  Json goal() const {
    const std::size_t parts = problem_.goal.parts.size() + problem_.goal.conditions.size();
    if (parts > most_conditions_shown)
      page_.note(fmt::format("The goal is a sample of {} of its {} parts.", most_conditions_shown, parts));
    return goal_.texts();
  }

  Json constraints() const {
    const std::vector<planner::Requirement>& all = problem_.constraints;
    if (all.size() > most_conditions_shown)
      page_.note(
          fmt::format("This is a sample of {} of the {} constraints.", most_conditions_shown, all.size()));
    Json listed = Json::array();
    for (const std::uint64_t index : sample_evenly(all.size(), most_conditions_shown))
      listed.push_back(planner::spell_formula(problem_, all[index].formula));
    return listed;
  }

  void add_towers(Json& data) const {
    if (!scene_) {
      if (problem_.is_blocksworld && problem_.objects.size() > most_blocks_drawn)
        page_.note(fmt::format("Towers are drawn for up to {} blocks.", most_blocks_drawn));
      return;
    }
    for (const Term block : scene_->blocks)
      data["blocks"].push_back(abridged(problem_.vocabulary.spell_value(block)));
    data["scene"] = scene_as_json(*scene_);
    if (const std::optional<Scene> wanted = Scene::of_goal(problem_))
      data["goal_scene"] = scene_as_json(*wanted);
  }

  static Json scene_as_json(const Scene& scene) {
    return {{"towers", scene.towers},
            {"held", scene.held ? Json(*scene.held) : Json()},
            {"hand", scene.hand},
            {"anywhere", scene.anywhere}};
  }

  /// Each step takes a block from the tower that the hand is above, or puts one on it.
  Json hand_places(const planner::Solution& plan, std::size_t steps) const {
    Json places = Json::array();
    Scene scene = *scene_;
    for (std::size_t index = 0; index < steps; ++index) {
      scene.apply(problem_, plan.steps[index]);
      places.push_back(scene.hand);
    }
    return places;
  }

  Json plan_data(const planner::Solution& plan, std::size_t number, const Allowance& most) const {
    const std::vector<Occurrences> occurrences = occurrences_in(plan);
    const NumericVariables variables(problem_, occurrences);
    Json timeline = timeline_of(problem_, plan, variables, most.timeline_bytes);
    const std::size_t steps = timeline["order"].size();
    if (steps < plan.steps.size()) {
      page_.note(
          fmt::format("Plan {} is followed for the first {} of its {} steps. Its totals cover them all.",
                      number, steps, plan.steps.size()));
    }
    Json data{{"number", number},
              {"size", size_of(problem_, plan)},
              {"length", plan.steps.size()},
              {"cost", planner::spell_cost(problem_, plan)},
              {"totals", totals_of(problem_, occurrences, variables, most.rows_of_totals)},
              {"goal", goal_.along(plan, steps, most.goal)},
              {"timeline", std::move(timeline)}};
    if (problem_.metric) data["metric"] = planner::spell_metric(problem_, plan);
    if (scene_) data["hands"] = hand_places(plan, steps);
    return data;
  }

  Page& page_;
  const planner::Problem& problem_;
  Allowance allowance_;
  GoalProgress goal_;
  std::optional<Scene> scene_;
};

}  // namespace

void write_plan_page(Page& page, const planner::Problem& problem, const planner::PlanResult& result,
                     const Budget& budget) {
  if (!page.is_wanted()) return;
  const std::string summary = result.reason ? "unsolvable"
                              : result.plans.empty()
                                  ? fmt::format("no plan: stopped by {}", describe(budget.reason()))
                                  : summary_of(problem, result, false);
  page.write(Page::Kind::plan, problem.title, summary, PlanPage(page, problem, budget).data(result));
}

}  // namespace retort::cli

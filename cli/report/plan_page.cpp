#include "cli/report/plan_page.hpp"

#include <fmt/format.h>

#include "cli/report/plan_output.hpp"
#include "cli/report/scene.hpp"
#include "planner/lifted/costs.hpp"

namespace retort::cli {
namespace {

constexpr std::size_t most_plans_shown = 10;
constexpr std::size_t most_steps_shown = 1000;
constexpr std::size_t most_facts_shown = 300;
constexpr std::size_t most_blocks_drawn = 100;

class PlanPage {
 public:
  PlanPage(Page& page, const planner::Problem& problem)
      : page_(page), problem_(problem), scene_(Scene::of(problem, most_blocks_drawn)) {}

  Json data(const planner::PlanResult& result) {
    Json data{{"initial", initial_facts()}, {"goal", goal()}, {"plans", Json::array()}};
    if (result.reason) data["reason"] = result.reason->message;
    if (scene_) {
      data["scene"] = scene_as_json(*scene_);
      for (const Term block : scene_->blocks)
        data["blocks"].push_back(abridged(problem_.vocabulary.spell_value(block)));
    } else if (problem_.is_blocksworld && problem_.objects.size() > most_blocks_drawn) {
      page_.note(fmt::format("Towers are drawn for up to {} blocks.", most_blocks_drawn));
    }
    for (const std::uint64_t index : sample_evenly(result.plans.size(), most_plans_shown))
      data["plans"].push_back(frames_of(result.plans[index], index + 1));
    if (result.plans.size() > most_plans_shown)
      page_.note(
          fmt::format("This is a sample of {} of the {} plans.", most_plans_shown, result.plans.size()));
    return data;
  }

 private:
  Json facts_as_json(std::span<const planner::Copies> facts) const {
    Json listed = Json::array();
    for (const auto [fact, count] : facts)
      listed.push_back(Json::array({abridged(problem_.vocabulary.spell(fact)), count}));
    return listed;
  }

  /// Those that can change; null if they are too many.
  Json initial_facts() const {
    std::vector<planner::Copies> facts;
    for (const planner::Copies copies : problem_.initial) {
      const Symbol predicate = copies.fact.symbol();
      if (problem_.is_changing(predicate) && problem_.vocabulary.role(predicate) == planner::Role::fact)
        facts.push_back(copies);
    }
    if (facts.size() <= most_facts_shown) return facts_as_json(facts);
    page_.note(fmt::format("Situations are left out: the first has {} facts that can change.", facts.size()));
    return nullptr;
  }

  Json goal() const {
    const std::vector<planner::Wanted>& parts = problem_.goal.parts;
    if (parts.size() > most_facts_shown)
      page_.note(fmt::format("The goal is a sample of {} of its {} facts.", most_facts_shown, parts.size()));
    Json listed = Json::array();
    for (const std::uint64_t index : sample_evenly(parts.size(), most_facts_shown)) {
      const planner::Wanted& part = parts[index];
      listed.push_back({{"text", abridged(problem_.vocabulary.spell(part.fact, part.count))},
                        {"fact", abridged(problem_.vocabulary.spell(part.fact))},
                        {"count", part.count},
                        {"changes", problem_.is_changing(part.fact.symbol())}});
    }
    return listed;
  }

  static Json scene_as_json(const Scene& scene) {
    return {
        {"towers", scene.towers}, {"held", scene.held ? Json(*scene.held) : Json()}, {"hand", scene.hand}};
  }

  Json frames_of(const planner::Solution& plan, std::size_t number) const {
    if (plan.steps.size() > most_steps_shown)
      page_.note(fmt::format("Plan {} is shown as a sample of {} of its {} steps.", number, most_steps_shown,
                             plan.steps.size()));
    Json frames = Json::array();
    std::optional<Scene> scene = scene_;
    std::size_t applied = 0;
    for (const std::uint64_t index : sample_evenly(plan.steps.size(), most_steps_shown)) {
      const planner::Step& step = plan.steps[index];
      Json frame{{"number", index + 1},
                 {"label", abridged(problem_.vocabulary.spell(step.label))},
                 {"takes", facts_as_json(step.takes)},
                 {"gives", facts_as_json(step.gives)}};
      if (problem_.has_costs) frame["cost"] = planner::spell_cost(problem_, step);
      while (scene && applied <= index) scene->apply(problem_, plan.steps[applied++]);
      if (scene) frame["scene"] = scene_as_json(*scene);
      frames.push_back(std::move(frame));
    }
    return {{"number", number},
            {"size", size_of(problem_, plan)},
            {"length", plan.steps.size()},
            {"steps", std::move(frames)}};
  }

  Page& page_;
  const planner::Problem& problem_;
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
  page.write(Page::Kind::plan, problem.title, summary, PlanPage(page, problem).data(result));
}

}  // namespace retort::cli

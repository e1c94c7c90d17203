#include "tests/planner/model.hpp"
#include "tests/planner/trial.hpp"
#include "tests/support/property.hpp"
#include "tests/support/short_cuts.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::planner::test {
namespace {

constexpr std::size_t most_model_states = 150;

/// Returns figures that tell how much work the planner did.
std::vector<std::uint64_t> compare_with_model(Trial& trial, const ModelGraph& graph, PlanOptions options) {
  const Effort effort = count_states(trial.problem, options, trial.context).effort;
  RC_ASSERT(effort.search.states == graph.states());
  std::vector<std::uint64_t> work{effort.ground_facts, effort.join_attempts, effort.mutations.matches};
  for (const std::size_t plans : {1, 3}) {
    options.search = {.optimal = true, .plans = plans, .switches = options.search.switches};
    const PlanResult result = trial.plan(options);
    std::vector<std::int64_t> costs;
    for (const Solution& solution : result.plans) {
      costs.push_back(solution.cost);
      std::string lines;
      for (const Step& step : solution.steps) lines += trial.problem.vocabulary.spell(step.label) + '\n';
      RC_ASSERT(trial.verdict_on(lines) == "valid");
    }
    RC_ASSERT(costs == graph.cheapest(plans));
    RC_ASSERT(result.reason.has_value() == costs.empty());
    work.push_back(result.effort.ground_actions);
  }
  return work;
}

void compare_with_model(const Model& model, const ModelGraph& graph, const PlanOptions& options,
                        std::size_t threads) {
  Trial trial(model.text(), threads);
  compare_with_model(trial, graph, options);
}

template <typename Comparison>
void check_models(int cases, Comparison comparison) {
  retort::test::check_property(cases, [&](bool is_pddl) {
    const Model model(retort::test::draw_seed(), is_pddl);
    RC_LOG(model.text());
    const ModelGraph graph(model);
    RC_PRE(graph.states() <= most_model_states);
    comparison(model, graph);
  });
}

TEST(RandomProblems, GroundSearchAgreesWithTheModelOnAnyThreads) {
  check_models(120, [](const Model& model, const ModelGraph& graph) {
    for (const std::size_t threads : {1, 2, 8}) compare_with_model(model, graph, {}, threads);
  });
}

TEST(RandomProblems, GroundingNeedsNoShortCut) {
  using enum PlannerShortCut;
  retort::test::FiredShortCuts<PlannerShortCut> fired;
  check_models(150, [&](const Model& model, const ModelGraph& graph) {
    Trial trial(model.text());
    const auto work_under = [&](PlannerSwitches switches) {
      RC_LOG() << "off: " << switches.off_bits() << "\n";
      return compare_with_model(trial, graph, {.search = {.switches = switches}});
    };
    const auto usual = work_under({});
    for (const PlannerShortCut each :
         {grounding, unreachable_goals, static_facts, join_order, join_indexes, early_inequalities})
      fired.compare({}, usual, PlannerSwitches().without(each), work_under(PlannerSwitches().without(each)));
    work_under(PlannerSwitches::all_off());
    work_under(PlannerSwitches::all_off().with(grounding));
  });
  fired.expect_range(grounding, early_inequalities);
}

TEST(RandomProblems, EveryStrategyAgreesWithTheModel) {
  const StrategyRegistry strategies;
  check_models(50, [&](const Model& model, const ModelGraph& graph) {
    for (const std::string& name : strategies.names())
      compare_with_model(model, graph, {.strategy = &strategies.find(name)}, 1);
  });
}

TEST(RandomProblems, NarrowingAgreesWithTheModel) {
  check_models(40, [](const Model& model, const ModelGraph& graph) {
    compare_with_model(model, graph, {.engine = Engine::narrowing}, 1);
  });
}

}  // namespace
}  // namespace retort::planner::test

#include "tests/planner/problems/model.hpp"
#include "tests/planner/problems/trial.hpp"
#include "tests/support/property.hpp"
#include "theories/multiset/strategies/strategies.hpp"

namespace retort::planner::test {
namespace {

constexpr std::size_t most_model_states = 150;

void compare_with_model(const Model& model, const ModelGraph& graph, PlanOptions options,
                        std::size_t threads) {
  Trial trial(model.text(), threads);
  RC_ASSERT(survey(trial.problem, options, trial.context).effort.search.states == graph.states());
  for (const std::size_t plans : {1, 3}) {
    options.search = {.optimal = true, .plans = plans};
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
  }
}

template <typename Comparison>
void check_models(int cases, Comparison comparison) {
  retort::test::check_property(cases, [&](std::uint32_t seed, bool is_pddl) {
    const Model model(seed, is_pddl);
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

#include <random>

#include "planner/certificate/certify.hpp"
#include "planner/lifted/costs.hpp"
#include "tests/planner/formula_model.hpp"
#include "tests/planner/model.hpp"
#include "tests/planner/trial.hpp"
#include "tests/support/property.hpp"
#include "tests/support/short_cuts.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::planner::test {
namespace {

/// Nothing if it has more situations than that. Its costs are in halves.
std::optional<ModelGraph> graph_of(const FormulaModel& model, std::size_t most_states) {
  std::vector<FormulaModel::State> states;
  if (model.is_allowed(model.initial)) states.push_back(model.initial);
  std::map<FormulaModel::State, std::size_t> numbers{{model.initial, 0}};
  ModelGraph graph;
  while (graph.states() < states.size()) {
    if (states.size() > most_states) return std::nullopt;
    const FormulaModel::State state = states[graph.states()];
    // A number that is squared again and again would soon fill the memory.
    if (std::ranges::any_of(state, [](const auto& entry) { return entry.second.get_str().size() > 40; }))
      return std::nullopt;
    std::vector<ModelGraph::Edge> edges;
    for (const auto& [step, cost, next] : model.moves(state)) {
      if (numbers.emplace(next, states.size()).second) states.push_back(next);
      edges.push_back({step, static_cast<int>(mpq_class(2 * cost).get_d()), numbers[next]});
    }
    graph.add_state(model.is_goal(state), std::move(edges));
  }
  return graph;
}

template <typename Comparison>
void check_formula_models(int cases, std::size_t most_states, Comparison comparison) {
  retort::test::check_property(cases, [&](bool is_pddl) {
    const FormulaModel model(retort::test::draw_seed(), is_pddl);
    RC_LOG(model.text);
    const std::optional<ModelGraph> graph = graph_of(model, most_states);
    RC_PRE(graph.has_value());
    comparison(model, *graph);
  });
}

std::vector<std::int64_t> costs_in_halves(const PlanResult& result, const Problem& problem) {
  std::vector<std::int64_t> costs;
  costs.reserve(result.plans.size());
  for (const Solution& plan : result.plans)
    costs.push_back(std::lround(2 * std::stod(spell_cost(problem, plan))));
  return costs;
}

/// Returns figures that tell how much work the planner did.
std::vector<std::uint64_t> compare_with_graph(Trial& trial, const ModelGraph& graph, PlanOptions options) {
  const Effort effort = count_states(trial.problem, options, trial.context).effort;
  RC_ASSERT(effort.search.states == graph.states());
  for (const std::size_t plans : {1, 3}) {
    options.search.optimal = true;
    options.search.plans = plans;
    const PlanResult result = trial.plan(options);
    RC_ASSERT(costs_in_halves(result, trial.problem) == graph.cheapest(plans));
    RC_ASSERT(result.reason.has_value() == result.plans.empty());
  }
  return {effort.ground_facts, effort.ground_actions, effort.join_attempts,
          static_cast<std::uint64_t>(effort.method)};
}

TEST(RandomFormulas, EveryAdmissibleHeuristicFindsTheCheapestPlans) {
  using enum HeuristicKind;
  int ground = 0;
  check_formula_models(250, 300, [&](const FormulaModel& model, const ModelGraph& graph) {
    Trial trial(model.text, 2);
    for (const HeuristicKind heuristic : {blind, lmcut, patterns})
      compare_with_graph(trial, graph, {.search = {.heuristic = heuristic}});
    const PlanResult quick = trial.plan({.search = {.heuristic = ff}});
    RC_ASSERT(quick.plans.size() == graph.cheapest(1).size());
    ground += quick.effort.method == Method::ground ? 1 : 0;
  });
  EXPECT_GT(ground, 225);
}

TEST(RandomFormulas, NeedNoShortCut) {
  using enum PlannerShortCut;
  retort::test::FiredShortCuts<PlannerShortCut> fired;
  check_formula_models(60, 100, [&](const FormulaModel& model, const ModelGraph& graph) {
    Trial trial(model.text);
    const auto work_under = [&](PlannerSwitches switches) {
      RC_LOG() << "off: " << switches.off_bits() << "\n";
      return compare_with_graph(trial, graph, {.search = {.switches = switches}});
    };
    const auto usual = work_under({});
    for (const PlannerShortCut each :
         {grounding, unreachable_goals, static_facts, witnesses, registers, relevance, invariants})
      fired.compare({}, usual, PlannerSwitches().without(each), work_under(PlannerSwitches().without(each)));
    work_under(PlannerSwitches::all_off());
    work_under(PlannerSwitches::all_off().with(grounding).with(registers));
  });
  fired.expect({grounding, witnesses, registers});
}

TEST(RandomFormulas, EveryStrategyAgreesWithTheModel) {
  const StrategyRegistry strategies;
  check_formula_models(40, 100, [&](const FormulaModel& model, const ModelGraph& graph) {
    Trial trial(model.text);
    for (const std::string& name : strategies.names())
      compare_with_graph(trial, graph, {.strategy = &strategies.find(name)});
  });
}

TEST(RandomFormulas, ThePlainRulesAgreeWithTheModel) {
  check_formula_models(60, 25, [](const FormulaModel& model, const ModelGraph& graph) {
    Trial trial(model.text);
    compare_with_graph(trial, graph, {.engine = Engine::narrowing});
  });
}

TEST(RandomFormulas, PlansHaveCertificates) {
  check_formula_models(100, 100, [](const FormulaModel& model, const ModelGraph& graph) {
    RC_PRE(!graph.cheapest(1).empty());
    Trial trial(model.text);
    const PlanResult result = trial.plan({.search = {.optimal = true, .plans = 3}});
    RC_ASSERT(!result.plans.empty());
    RC_ASSERT(certificate::certify(trial.problem, result.plans.back(), trial.context).find("def plan") !=
              std::string::npos);
  });
}

TEST(RandomFormulas, ValidationNamesTheFirstStepThatTheModelRefuses) {
  check_formula_models(200, 300, [](const FormulaModel& model, const ModelGraph&) {
    RC_PRE(model.is_allowed(model.initial));
    Trial trial(model.text);
    std::mt19937_64 random(retort::test::draw_seed());
    FormulaModel::State state = model.initial;
    std::string lines;
    for (int number = 1; number <= 4; ++number) {
      const std::vector<FormulaModel::Move> moves = model.moves(state);
      for (const std::string& step : model.steps) {
        if (std::ranges::count(moves, step, &FormulaModel::Move::step) != 0) continue;
        RC_ASSERT(trial.verdict_on(lines + step).starts_with(fmt::format("{0}: step {0}, ", number)));
      }
      if (moves.empty()) return;
      const FormulaModel::Move& move = moves[random() % moves.size()];
      lines += move.step + '\n';
      state = move.next;
      const std::string verdict = trial.verdict_on(lines);
      RC_ASSERT(verdict.find(model.is_goal(state) ? "valid" : "the goal still lacks") != std::string::npos);
    }
  });
}

}  // namespace
}  // namespace retort::planner::test

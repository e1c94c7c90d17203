#include "planner/plan.hpp"

#include <algorithm>

#include "engine/base/limits/within_limits.hpp"
#include "planner/blocksworld/stacking.hpp"
#include "planner/explanation/conflict.hpp"
#include "planner/explanation/unreachable.hpp"
#include "planner/grounding/grounding.hpp"
#include "planner/lifted/costs.hpp"
#include "planner/lifted/replay.hpp"
#include "planner/rounding.hpp"
#include "planner/search/lifted_search.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::planner {
namespace {

class Planner {
 public:
  Planner(const Problem& problem, const PlanOptions& options, Context& context)
      : problem_(problem), options_(options), context_(context), budget_(context.budget) {}

  PlanResult plan() && {
    within_limits(budget_, [&] {
      if (std::optional<Diagnostic> breach = initial_breach()) return set_unsolvable(*std::move(breach));
      if (must_stay_lifted()) return plan_lifted();
      const std::optional<Towers> towers = may_stack() ? towers_of(problem_) : std::nullopt;
      towers ? plan_blocksworld(*towers) : plan_ground();
    });
    return std::move(result_);
  }

  StateCount count_states() && {
    Exploration exploration;
    within_limits(budget_, [&] { exploration = explore_states(); });
    effort_.search = exploration.counters;
    return {exploration.complete, exploration.depth, effort_};
  }

 private:
  bool must_stay_lifted() const {
    return options_.engine != Engine::automatic || options_.strategy != nullptr ||
           !switches_.is_on(PlannerShortCut::grounding);
  }

  std::optional<Diagnostic> initial_breach() {
    if (problem_.constraints.empty()) return std::nullopt;
    Simulator simulator(problem_, default_strategy(), budget_);
    const Requirement* broken = simulator.first_unmet(problem_.constraints);
    if (broken == nullptr) return std::nullopt;
    return Diagnostic(broken->span,
                      "the initial situation " + describe_breach(problem_, *broken, simulator.interpreter()));
  }

  /// Runs a phase on the ground task. False if that cannot hold the problem's numbers.
  template <typename Phase>
  bool stays_ground(const Phase& phase) {
    try {
      phase();
      return true;
    } catch (const BeyondGround&) {
      return false;
    } catch (const formulas::NeedsValue&) {
      return false;
    }
  }

  LiftedSuccessors begin_lifted() {
    effort_.method = Method::rules;
    budget_.enter_phase("searching", options_.engine == Engine::automatic ? "states" : "steps");
    return {problem_, options_.engine, options_.strategy != nullptr ? *options_.strategy : default_strategy(),
            switches_, context_};
  }

  std::optional<Reached> begin_grounding() {
    budget_.enter_phase("grounding");
    grounding_began_ = budget_.seconds();
    std::optional<Reached> reached = reach(problem_, budget_, switches_);
    if (reached) effort_.join_attempts = reached->attempts;
    return reached;
  }

  void record(const Grounding& grounding) {
    effort_.ground_facts = grounding.task().facts;
    effort_.ground_actions = grounding.task().actions.size();
    effort_.grounding_seconds = budget_.seconds() - grounding_began_;
  }

  Exploration explore_states() {
    if (initial_breach()) return {.complete = true};
    if (std::optional<Reached> reached = must_stay_lifted() ? std::nullopt : begin_grounding()) {
      Exploration exploration;
      const bool is_done = stays_ground([&] {
        const Grounding grounding(problem_, *std::move(reached), switches_, budget_);
        record(grounding);
        exploration = explore(grounding.task(), context_, switches_);
      });
      if (is_done) return exploration;
    }
    LiftedSuccessors successors = begin_lifted();
    const Exploration exploration = explore_lifted(problem_, successors, budget_);
    effort_.mutations = successors.counters();
    return exploration;
  }

  bool may_stack() const {
    return options_.search.heuristic == HeuristicKind::automatic && switches_.is_on(PlannerShortCut::towers);
  }

  /// Stacks the blocks, unless only a search can give what is asked for.
  void plan_blocksworld(const Towers& towers) {
    const SearchOptions& wanted = options_.search;
    effort_.method = Method::towers;
    if (!towers.conflict.empty())
      return set_unsolvable(describe_conflict(problem_, {.parts = towers.conflict}));
    if (problem_.goal.exact && !towers.goal.is_complete())
      return set_unsolvable(describe_leftovers(problem_));
    const bool may_search = wanted.optimal || towers.blocks.size() <= tuning::most_blocks_to_search;
    if (may_search && wanted.plans > 1) return plan_ground();
    const Stacking stacking = stack_blocks(problem_, towers, budget_);
    const bool is_optimal = stacking.is_shortest && wanted.plans == 1;
    if (wanted.optimal && !is_optimal) return plan_ground();
    accept(wanted.plans, [&](std::size_t detours) { return stacking.with_detours(detours); }, is_optimal);
    if (may_search && !is_optimal) improve_by_search();
  }

  void improve_by_search() {
    PlanResult stacked = result_;
    result_.plans.clear();
    within_limits(budget_, [&] { plan_ground(); });
    if (result_.plans.empty() || (!stacked.plans.empty() && stacked.plans[0].cost < result_.plans[0].cost)) {
      stacked.effort.search = effort_.search;
      result_ = std::move(stacked);
    }
  }

  void plan_ground() {
    effort_.method = Method::ground;
    std::optional<Reached> reached = begin_grounding();
    // Relaxed reachability finds every fact of every reachable situation, so no plan gives one that it lacks.
    if (switches_.is_on(PlannerShortCut::unreachable_goals)) {
      if (auto reason = reached ? unreachable_goal(problem_, *reached, budget_)
                                : unreachable_whatever_the_numbers(problem_, budget_))
        return set_unsolvable(*std::move(reason));
    }
    std::size_t found = 0;
    if (!reached || !stays_ground([&] { found = search_task(*std::move(reached)); })) return plan_lifted();
    // Replay merges plans that show the same steps. Only lifted search knows that they differ in hidden
    // variables alone.
    if (result_.plans.size() < found && !budget_.stopped()) plan_lifted();
  }

  /// Returns how many plans the search found.
  std::size_t search_task(Reached reached) {
    Grounding grounding(problem_, std::move(reached), switches_, budget_);
    record(grounding);
    SearchResult found;
    try {
      found = find_plans(grounding.task(), options_.search, context_);
    } catch (const NegativeCost& step) {
      const Term cost =
          formulas::Algebra(*problem_.background).number(mpq_class(step.cost.num, step.cost.den));
      as_cost(problem_, cost, problem_.actions[grounding.action_of(step.action)].rule->span);
      throw;
    }
    effort_.search = found.counters;
    effort_.heuristic = found.heuristic;
    if (found.status == SearchStatus::unsolvable) {
      explain_conflict([&](const Objective& goal, Context& trial) {
        grounding.aim_at(goal);
        return find_plans(grounding.task(), {.heuristic = HeuristicKind::ff, .switches = switches_}, trial)
            .status;
      });
      return 0;
    }
    accept(
        found.plans.size(), [&](std::size_t plan) { return grounding.firings_of(found.plans[plan]); },
        found.optimal);
    return found.plans.size();
  }

  void plan_lifted() {
    LiftedSuccessors successors = begin_lifted();
    const LiftedSearchResult found =
        find_lifted_plans(problem_, problem_.goal, options_.search, successors, budget_);
    effort_.search = found.counters;
    effort_.mutations = successors.counters();
    if (found.status != SearchStatus::unsolvable) {
      accept(found.plans.size(), [&](std::size_t plan) { return found.plans[plan]; }, found.optimal);
    } else if (auto reason = unreachable_whatever_the_numbers(problem_, budget_)) {
      set_unsolvable(*std::move(reason));
    } else {
      explain_conflict([&](const Objective& goal, Context& trial) {
        LiftedSuccessors quickest(problem_, Engine::automatic, default_strategy(), switches_, trial);
        return find_lifted_plans(problem_, goal, {}, quickest, trial.budget).status;
      });
    }
  }

  /// Plans that there are already stay if a limit leaves fewer of these.
  void accept(std::size_t plans, const PlanSource& source, bool are_optimal) {
    budget_.enter_phase("replaying");
    std::vector<Solution> replayed = replay(problem_, plans, source, budget_);
    if (replayed.size() < result_.plans.size()) return;
    result_.plans = std::move(replayed);
    if (!std::ranges::is_sorted(result_.plans, {}, &Solution::cost))
      std::ranges::stable_sort(result_.plans, {}, &Solution::cost);
    result_.status = result_.plans.empty() ? SearchStatus::limit : SearchStatus::solved;
    result_.optimal =
        are_optimal && !result_.plans.empty() && problem_.improving_steps != ImprovingSteps::allowed;
  }

  void set_unsolvable(Diagnostic reason) {
    result_.status = SearchStatus::unsolvable;
    result_.reason = std::move(reason);
  }

  void explain_conflict(const GoalSearch& search) {
    budget_.enter_phase("explaining");
    const ConflictAllowance allowance{
        tuning::steps_to_explain + 2 * effort_.search.expanded,
        std::min(tuning::most_searches_to_explain,
                 tuning::ground_actions_to_explain / (effort_.ground_actions + 1))};
    set_unsolvable(find_conflict(problem_, search, allowance, budget_));
  }

  const Problem& problem_;
  const PlanOptions& options_;
  const PlannerSwitches switches_ = options_.search.switches;
  Context& context_;
  Budget& budget_;
  PlanResult result_;
  Effort& effort_ = result_.effort;
  double grounding_began_ = 0;
};

}  // namespace

const char* describe(Method method) {
  return method == Method::ground ? "ground" : method == Method::rules ? "rules" : "towers";
}

PlanResult plan(const Problem& problem, const PlanOptions& options, Context& context) {
  const auto search = [&](const Problem& scaled) { return Planner(scaled, options, context).plan(); };
  if (!options.search.optimal || problem.improving_steps != ImprovingSteps::allowed)
    return search_with_rounding(problem, search, context);
  context.diagnostics.warn(
      {},
      "--optimal needs steps that never make the metric better, and that could not be shown here; "
      "the plan is a cheapest one unless a step that search did not meet does");
  Problem strict = problem;
  strict.improving_steps = ImprovingSteps::refused;
  return search_with_rounding(strict, search, context);
}

StateCount count_states(const Problem& problem, const PlanOptions& options, Context& context) {
  return Planner(problem, options, context).count_states();
}

}  // namespace retort::planner

#include "planner/lifted/successors.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"
#include "engine/solve.hpp"
#include "planner/lifted/costs.hpp"
#include "planner/lifted/goal.hpp"

namespace retort::planner {
namespace {

bool comes_first(const LiftedSuccessor& a, const LiftedSuccessor& b) {
  if (a.label != b.label) return std::is_lt(compare(a.label, b.label));
  if (a.cost != b.cost) return a.cost < b.cost;
  return std::ranges::lexicographical_compare(a.next, b.next, [](Copies x, Copies y) {
    return x.fact != y.fact ? precedes_in_state(x.fact, y.fact) : x.count < y.count;
  });
}

std::vector<LiftedSuccessor> in_order(std::vector<LiftedSuccessor> successors, const Budget& budget) {
  polled_sort(successors, budget, comes_first);
  successors.erase(std::ranges::unique(successors).begin(), successors.end());
  return successors;
}

}  // namespace

LiftedSuccessors::LiftedSuccessors(const Problem& problem, Engine engine, const MutationStrategy& strategy,
                                   PlannerSwitches switches, Context& context)
    : problem_(problem),
      engine_(engine),
      strategy_(strategy),
      context_(context),
      simulator_(problem, strategy, context.budget, switches),
      loaded_(state_of(problem, problem.initial)) {
  std::ranges::copy_if(problem.initial, std::back_inserter(fixed_facts_),
                       [&](Copies copies) { return !problem.is_changing(copies.fact.symbol()); });
}

std::vector<LiftedSuccessor> LiftedSuccessors::from(LiftedStateView state) {
  return in_order(engine_ == Engine::automatic ? by_reactions(state) : by_solving(state), context_.budget);
}

Firing LiftedSuccessors::firing_between(LiftedStateView state, Term label, Cost cost, LiftedStateView next) {
  load(state);
  for (Step& step : simulator_.steps_named(label)) {
    if (step.cost == cost && std::ranges::equal(state_after(state, step), next))
      return std::move(step.firing);
  }
  fail_running({}, "a fault in Retort: the engines disagree on the step " + problem_.vocabulary.spell(label));
}

MutationCounters LiftedSuccessors::counters() const {
  return engine_ == Engine::automatic ? simulator_.counters() : solver_counters_;
}

void LiftedSuccessors::load(LiftedStateView state) {
  auto old = loaded_.begin();
  for (const auto [fact, count] : state) {
    for (; old != loaded_.end() && precedes_in_state(old->fact, fact); ++old)
      simulator_.change(old->fact, -old->count);
    const bool is_loaded = old != loaded_.end() && old->fact == fact;
    simulator_.change(fact, count - (is_loaded ? old++->count : 0));
  }
  for (; old != loaded_.end(); ++old) simulator_.change(old->fact, -old->count);
  loaded_.assign(state.begin(), state.end());
}

std::vector<LiftedSuccessor> LiftedSuccessors::by_reactions(LiftedStateView state) {
  load(state);
  std::vector<LiftedSuccessor> found;
  for (const Step& step : polled(simulator_.all_steps(), context_.budget))
    if (leads_to_allowed(step)) found.push_back({step.label, step.cost, state_after(state, step)});
  return found;
}

bool LiftedSuccessors::leads_to_allowed(const Step& step) {
  if (problem_.constraints.empty()) return true;
  simulator_.apply(step);
  const bool is_allowed = simulator_.is_allowed();
  simulator_.undo(step);
  return is_allowed;
}

std::size_t LiftedSuccessors::unmet(std::span<const Requirement> requirements, LiftedStateView state) {
  if (!requirements.empty()) load(state);
  return std::ranges::count_if(
      requirements, [&](const Requirement& each) { return simulator_.evaluate(each) != formulas::yes; });
}

std::vector<LiftedSuccessor> LiftedSuccessors::by_solving(LiftedStateView state) {
  const Program& program = *problem_.program;
  const Term situation = multiset_of(program, state, multiset_of(program, fixed_facts_));
  const Term call = program.terms.make(problem_.exec_action, {Term::variable(0), situation});
  const Goal goal{{{call, Term::variable(1)}}, {"step", "next"}, {}};

  std::vector<LiftedSuccessor> found;
  const AnswerSink sink = [&](const Answer& answer) {
    const Term label = answer.values[0];
    const Term result = answer.values[1];
    const Span span = problem_.actions[problem_.action_of(label)].rule->span;
    const bool has_cost = problem_.has_costs || !problem_.is_plain;
    const Chain next = unchain(builtin::multiset_cons, has_cost ? result[0] : result);
    found.push_back({label, has_cost ? as_cost(problem_, formulas::unwrapped(result[1]), span) : 1,
                     state_of(problem_, tally(next.items))});
    return true;
  };
  const SolveResult result = solve_goal(program, goal, {strategy_, engine_, Search::dfs}, context_, sink);
  solver_counters_ += result.counters;
  if (result.status == SolveResult::Status::limit) throw Stopped(context_.budget.reason());
  return found;
}

}  // namespace retort::planner

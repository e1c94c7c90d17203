// The short cuts of the planner. Each may change which plan is found, but not whether there is one, what the
// cheapest plans cost, or how many situations there are. The reason stands beside the code of each.
#pragma once

#include <cstdint>

#include "engine/base/limits/switches.hpp"

namespace retort::planner {

enum class PlannerShortCut : std::uint8_t {
  // From the problem to the task, and on the unground rules.
  towers,              ///< The built-in blocksworld is planned without search.
  grounding,           ///< Search runs on the instances that can be reached if nothing is used up.
  unreachable_goals,   ///< A goal that cannot be reached even so needs no search.
  static_facts,        ///< A fact that no action changes is tested once, and left out of the task.
  join_order,          ///< The pattern with the fewest matches is filled first.
  join_indexes,        ///< Facts and patterns are looked up by the arguments that are known.
  early_inequalities,  ///< `x != y` is tested as soon as both are known.
  counted_copies,      ///< Many copies of a pattern are counted, not matched one by one.

  witnesses,  ///< A quantifier tries only the values that some fact of its body has.
  equations,  ///< `y == x + 1` gives `y` its value, by which the next fact is looked up.
  registers,  ///< An integer in a fact that takes many values becomes a variable of the task.

  // From the task to its encoding.
  relevance,         ///< Actions that cannot help towards the goal are dropped.
  invariants,        ///< Mutex groups are proved from the predicates.
  token_groups,      ///< Mutex groups are proved by following a token.
  shared_variables,  ///< The facts of a mutex group share one variable.
  constant_facts,    ///< A fact that no ground action changes has no variable.
  count_caps,        ///< A fact that nothing takes is counted only as far as conditions look.
  unused_values,     ///< A group that always has one of its facts needs no value for none.
  idle_operators,    ///< Operators with no effect are dropped.

  // In search.
  decision_tree,          ///< Applicable operators are found without testing each.
  cheapest_step,          ///< Blind search counts one more step from a state that is no goal.
  pathmax,                ///< A successor's estimate is at least its parent's, less the step.
  batches,                ///< A* expands many states of equal f at once.
  inherited_cuts,         ///< LM-cut starts from the landmarks of the parent.
  potentials,             ///< Counters give a bound by their potentials.
  abstract_mutexes,       ///< A projection leaves out the states that break a mutex group.
  abstract_reachability,  ///< It leaves out those that it cannot reach.
  dead_ends,              ///< The quick search drops a state that has no relaxed plan.
  look_ahead,             ///< It jumps to where the relaxed plan leads.
  needless_steps,         ///< A quick plan loses the steps that it can do without.
  neighbourhood,          ///< The states around a quick plan are searched for a cheaper one.

  count
};

using PlannerSwitches = Switches<PlannerShortCut>;

}  // namespace retort::planner

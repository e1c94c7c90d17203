// One situation, and the steps that the rules allow in it. Replay, validation and the search on unground
// rules all take the meaning of an action from here.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/base/source/diagnostic.hpp"
#include "planner/base/short_cuts.hpp"
#include "planner/lifted/problem.hpp"
#include "theories/reactions/formulas/interpreter.hpp"
#include "theories/reactions/formulas/store_view.hpp"
#include "theories/reactions/store/store_join.hpp"

namespace retort::planner {

/// Functions that find steps throw a runtime `Error` that names the step, if its arithmetic fails.
class Simulator {
 public:
  /// Starts in the problem's initial situation.
  Simulator(const Problem& problem, const MutationStrategy& strategy, Budget& budget,
            PlannerSwitches switches = {});

  Count count(Term fact) const;
  std::vector<Copies> facts() const;
  bool satisfies(const Objective& goal);
  /// The value of a formula with no free variables.
  Term evaluate(const Requirement& requirement);
  /// The first that does not hold, or null.
  const Requirement* first_unmet(std::span<const Requirement> requirements);
  /// Whether the constraints hold. Finding a step does not ask that of the situation after it.
  bool is_allowed() { return first_unmet(problem_.constraints) == nullptr; }

  /// Its view follows the situation.
  formulas::Interpreter& interpreter() { return interpreter_; }

  /// A strategy that offers equal facts may find a step several times.
  std::vector<Step> all_steps();
  /// There may be several, as a step hides some variables.
  std::vector<Step> steps_named(Term label);
  /// Nothing if the firing does not apply. This needs no join, so it is a check on those that found the
  /// firing, unless search has left out the values of numbers that it kept in registers.
  std::optional<Step> step_for(const Firing& firing);

  /// Adds copies of a fact, or if `difference` is negative removes them.
  void change(Term fact, Count difference);
  void apply(const Step& step);
  void undo(const Step& step);

  const MutationCounters& counters() const { return matching_.counters; }

 private:
  struct Runner {
    Runner(const Action& action, PlannerSwitches switches);

    std::vector<Copies> taken;
    std::vector<Copies> required;  // Taken or kept.
    std::vector<Copies> products;
    Action matched;  // The action, with no more copies of a pattern than are worth matching one by one.
    bool has_unmatched_copies;
    std::optional<StoreJoin> join;
  };

  Runner& runner(std::size_t action);
  StoreJoin& join_of(std::size_t action);
  void collect(std::size_t action, std::vector<Step>& steps);
  bool has_enough(const Runner& action, std::span<const Term> bindings);
  std::optional<Step> complete(const Firing& firing);
  std::optional<Step> make_step(std::size_t action, std::span<const Term> bindings);
  bool add_outcome(const Action& action, Step& step);
  Step::Facts evaluate(std::span<const Copies> facts, std::span<const Term> bindings);
  void add_set_effects(const Action& action, Step& step);
  [[noreturn]] void fail_in(std::size_t action, const Error& error);

  const Problem& problem_;
  PlannerSwitches switches_;
  CountedStore store_;
  MatchContext matching_;
  GroundEvaluator& evaluator_ = matching_.evaluator;
  formulas::StoreView view_;
  formulas::Interpreter interpreter_;
  std::vector<std::unique_ptr<Runner>> runners_;  // By action, made when first needed.
};

}  // namespace retort::planner

// The one way to run a goal on a general engine: the narrowing machine, or one of the paper's calculi.
#pragma once

#include "engine/calculi/calculi.hpp"
#include "engine/narrowing/search/narrowing.hpp"

namespace retort {

struct SolveOptions {
  const MutationStrategy& strategy;
  Engine engine = Engine::automatic;  ///< Here that is the machine.
  Search search = Search::fair;       ///< The calculi have only a fair search.
  decltype(NarrowingOptions::trace) trace_rule;
  decltype(CalculusOptions::trace) trace_goal;
  bool traces_briefly = false;  ///< See `CalculusOptions`.
  // For the machine alone.
  bytecode::Delegate* delegate = nullptr;
  decltype(NarrowingOptions::on_repeats) on_repeats;
  decltype(NarrowingOptions::after_answers) after_answers;
};

/// A limit is part of the result. Throws a runtime `Error` if the program fails.
inline SolveResult solve_goal(const Program& program, const Goal& goal, const SolveOptions& options,
                              Context& context, const AnswerSink& sink) {
  if (!is_calculus(options.engine))
    return solve_by_narrowing(program, goal,
                              {options.strategy,
                               options.search,
                               options.trace_rule,
                               {},
                               options.delegate,
                               options.on_repeats,
                               options.after_answers},
                              context, sink);
  const Calculus calculus = options.engine == Engine::lncec ? Calculus::lncec : Calculus::binding;
  return solve_by_calculus(
      program, goal, {options.strategy, calculus, options.trace_goal, options.traces_briefly}, context, sink);
}

}  // namespace retort

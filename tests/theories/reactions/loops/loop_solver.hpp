// Solves goals given as text, with reaction loops on the reaction engines or on the machine alone.
#pragma once

#include <map>
#include <set>
#include <string>

#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/language/syntax/parser.hpp"
#include "theories/compile.hpp"
#include "theories/multiset/strategies.hpp"
#include "theories/reactions/loops/reaction_loops.hpp"

namespace retort::test {

struct LoopTrial {
  LoopOptions options{.takes_short_runs = true};
  bool delegates = true;
  std::size_t wanted = SIZE_MAX;
  std::uint64_t steps = 50'000'000;
};

struct LoopFindings {
  /// The value of the goal's last variable, and "waits", "limit" or "error" where that happened.
  std::set<std::string> answers;
  std::map<std::string, LoopReport> reports;
};

inline LoopFindings solve_with_loops(const std::string& text, const std::string& goal_text,
                                     const LoopTrial& trial = {}) {
  Context context({.steps = trial.steps}, trial.options.threads);
  const auto program = compile(context.sources.add("test.acrwl", text), context);
  const Goal goal =
      elaborate_goal(*program, syntax::parse_expressions(Excerpt(context.sources.add("goal", goal_text))));
  ReactionLoops loops(*program, goal, trial.options, context.budget);
  const NarrowingOptions options{.strategy = default_strategy(),
                                 .search = trial.options.search,
                                 .delegate = trial.delegates ? &loops : nullptr};
  LoopFindings found;
  try {
    const SolveResult result =
        solve_by_narrowing(*program, goal, options, context, [&](const Answer& answer) {
          found.answers.insert(answer.waiting.empty() ? print(*program, answer.values.back()) : "waits");
          return found.answers.size() < trial.wanted;
        });
    if (result.status == SolveResult::Status::limit) found.answers.insert("limit");
  } catch (const Error&) {
    found.answers.insert("error");
  }
  for (const LoopReport& report : loops.reports()) found.reports[report.function] = report;
  return found;
}

}  // namespace retort::test

// Solves goals given as text, for the tests of the machine and its theories.
#pragma once

#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/language/syntax/parser.hpp"
#include "engine/language/terms/collector.hpp"
#include "engine/narrowing/search/narrowing.hpp"
#include "theories/compile.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::test {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;
using testing::UnorderedElementsAre;

struct Solver {
  std::string program;
  Search search = Search::fair;
  std::size_t threads = 1;
  std::string strategy = "indexed";
  std::uint64_t steps = 100'000'000;
  MachineSwitches short_cuts;
  SolveResult last;
  std::uint64_t last_steps = 0;
  std::string last_warnings;

  /// Each answer as its values between semicolons, then what it waits on. "limit" follows if the steps ran
  /// out.
  std::vector<std::string> operator()(const std::string& goal_text, std::size_t wanted = SIZE_MAX) {
    Context context({.steps = steps}, threads);
    const auto compiled = compile(context.sources.add("test.acrwl", program), context);
    const Goal goal =
        elaborate_goal(*compiled, syntax::parse_expressions(Excerpt(context.sources.add("goal", goal_text))));
    const StrategyRegistry strategies;
    const TermStoreUser user(compiled->terms);
    context.diagnostics.take_warnings();
    std::vector<std::string> answers;
    last = solve_by_narrowing(*compiled, goal, {strategies.find(strategy), search, {}, short_cuts}, context,
                              [&](const Answer& answer) {
                                std::string& text = answers.emplace_back();
                                for (std::size_t i = 0; i < answer.values.size(); ++i)
                                  if (!goal.variables[i].starts_with('_'))
                                    text += (text.empty() ? "" : "; ") + print(*compiled, answer.values[i]);
                                for (const Term operation : answer.waiting)
                                  text += " ? " + print(*compiled, operation);
                                return answers.size() < wanted;
                              });
    last_steps = context.budget.steps();
    last_warnings.clear();
    for (const Diagnostic& warning : context.diagnostics.take_warnings()) last_warnings += warning.message;
    if (last.status == SolveResult::Status::limit) answers.emplace_back("limit");
    return answers;
  }
};

}  // namespace retort::test

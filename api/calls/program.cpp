// Solving goals through the public interface.

#include "api/calls/call.hpp"
#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/language/syntax/parser.hpp"
#include "engine/solve.hpp"
#include "theories/compile.hpp"
#include "theories/multiset/strategies.hpp"
#include "theories/reactions/loops/reaction_loops.hpp"

namespace retort::api {
namespace {

Goal goal_in(const retort::Program& program, const std::string& text, Context& context) {
  if (!text.empty())
    return elaborate_goal(program,
                          syntax::parse_expressions(Excerpt(context.sources.add_bytes("goal", text))));
  if (!program.goal) refuse({}, "the program has no goal, and none was given");
  return *program.goal;
}

Answer public_answer(const retort::Program& program, const Goal& goal, const retort::Answer& answer,
                     const Budget& budget) {
  Answer values;
  for (std::size_t i = 0; i < goal.variables.size(); ++i)
    if (!goal.variables[i].starts_with('_'))
      values[goal.variables[i]] = print(program, answer.values[i], {}, budget);
  return values;
}

}  // namespace

struct Program::Loaded {
  std::unique_ptr<retort::Program> program;
  Sources sources;  // Kept for the program's spans.
};

Program Program::load(const File& acrwl, const Options& options) {
  Call call(options);
  auto program = call.load([&] { return compile(call.source(acrwl), call.context); });
  return Program(share(Loaded{std::move(program), std::move(call.context.sources)}));
}

SolveResult Program::solve(const std::string& goal, const std::function<bool(const Answer&)>& on_answer,
                           const Options& options) const {
  using Status = retort::SolveResult::Status;
  const retort::Program& program = *loaded_->program;
  Call call(options);
  SolveResult result;
  retort::SolveResult found{Status::limit};
  call.run([&] {
    const Goal asked = goal_in(program, goal, call.context);
    const MutationStrategy* strategy = call.strategy();
    const auto take = [&](const retort::Answer& answer) {
      if (!answer.waiting.empty()) {
        ++result.waiting;
        return true;
      }
      const Answer values = public_answer(program, asked, answer, call.context.budget);
      bool wants_more = false;
      call.call_back([&] { wants_more = on_answer(values); });
      return wants_more;
    };
    ReactionLoops loops(program, asked, {.threads = call.context.workers.count()}, call.context.budget);
    const SolveOptions solving{.strategy = strategy != nullptr ? *strategy : default_strategy(),
                               .delegate = strategy != nullptr ? nullptr : &loops};
    found = solve_goal(program, asked, solving, call.context, take);
  });
  call.report(result, found.status != Status::limit, found.counters);
  result.exhausted = found.status == Status::exhausted;
  return result;
}

}  // namespace retort::api

// Solving goals through the public interface.

#include "api/calls/call.hpp"
#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/language/syntax/parser.hpp"
#include "engine/language/terms/collector.hpp"
#include "engine/solve.hpp"
#include "theories/compile.hpp"
#include "theories/multiset/strategies.hpp"
#include "theories/reactions/loops/reaction_loops.hpp"

namespace retort::api {
namespace {

Goal own_goal(const retort::Program& program) {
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
  syntax::Module module;
  std::unique_ptr<retort::Program> program;
  Sources sources;  // Kept for the program's spans.
};

Program Program::load(const File& acrwl, const Options& options) {
  Call call(options);
  return Program(call.load([&] {
    syntax::Module module = syntax::parse_module(Excerpt(call.source(acrwl)), call.context);
    auto program = compile(module, call.context);
    return share(Loaded{std::move(module), std::move(program), std::move(call.context.sources)});
  }));
}

SolveResult Program::solve(const std::string& goal, const std::function<bool(const Answer&)>& on_answer,
                           const Options& options) const {
  using Status = retort::SolveResult::Status;
  Call call(options);
  SolveResult result;
  retort::SolveResult found{Status::limit};
  call.run([&] {
    std::vector<syntax::Expression> statements;
    if (!goal.empty())
      statements = syntax::parse_expressions(Excerpt(call.context.sources.add_bytes("goal", goal)));
    // Other threads may be running the loaded program, so a goal with functions of its own gets a copy.
    const auto copy = may_add_to(*loaded_->program, statements)
                          ? compile_quietly(loaded_->module, call.context, Prelude::whole)
                          : nullptr;
    retort::Program& program = copy ? *copy : *loaded_->program;
    const TermStoreUser user(program.terms);
    const Goal asked =
        goal.empty() ? own_goal(program) : elaborate_goal(program, statements, {}, &call.context.diagnostics);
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

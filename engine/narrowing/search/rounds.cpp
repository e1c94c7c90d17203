#include "engine/narrowing/search/rounds.hpp"

#include <algorithm>

#include "engine/base/limits/within_limits.hpp"

namespace retort {

Rounds::Rounds(const Program& program, const Goal& goal, const NarrowingOptions& options, Context& context,
               const AnswerSink& sink)
    : context_(context),
      sink_(sink),
      compiler_(program,
                {options.strategy.orders_patterns(), options.trace != nullptr, options.short_cuts,
                 options.delegate},
                context.budget),
      entry_(compiler_.compile(goal)),
      variables_(goal.variables.size()),
      seen_(program, goal, context.budget),
      delivery_(context.budget) {
  for (std::size_t i = options.trace ? 1 : context.workers.count(); i > 0; --i)
    machines_.push_back({Machine(program, compiler_.code(), options.strategy, context.budget)});
  machines_.front().machine.trace = options.trace;
}

Branch Rounds::root() {
  Machine& machine = machines_.front().machine;
  machine.start_goal(entry_, variables_);
  if (machine.trace) machine.start_trace();
  return std::exchange(machine.branch, {});
}

void Rounds::run(std::size_t count, const std::function<void(std::size_t, std::uint64_t)>& work) {
  constexpr std::uint64_t few_steps = 8;
  const std::uint64_t wanted =
      splits_eagerly() ? few_steps
                       : std::clamp<std::uint64_t>(steps_, tuning::shortest_round, tuning::longest_round);
  const std::uint64_t quantum = std::clamp<std::uint64_t>(context_.budget.steps_left() / count, 1, wanted);
  context_.workers.run(count, [&](std::size_t worker) { work(worker, quantum); });
  for (Worker& worker : machines_) {
    steps_ += worker.machine.steps;
    context_.budget.spend(std::exchange(worker.machine.steps, 0));
  }
}

bool Rounds::advance(std::size_t worker, Branch& branch, std::uint64_t& quantum, Findings& findings) {
  Machine& machine = machines_[worker].machine;
  std::swap(machine.branch, branch);
  auto event = Machine::Event::paused;
  try {
    while (quantum > 0 && event != Machine::Event::exhausted) {
      const std::uint64_t before = machine.steps;
      const std::uint64_t choices = machine.branch.choices_made;
      event = machine.run(std::min(quantum, tuning::steps_between_polls));
      if (event == Machine::Event::answer) findings.answers.push_back(machine.answer());
      if (event == Machine::Event::answer && machine.trace)
        machine.trace_step(nullptr, {}, &findings.answers.back());
      quantum -= std::min(quantum, machine.steps - before);
      if (is_full(findings) || (machine.pauses_at_choices && choices != machine.branch.choices_made)) break;
    }
  } catch (...) {
    findings.error = std::current_exception();
    event = Machine::Event::exhausted;
  }
  std::swap(machine.branch, branch);
  return event != Machine::Event::exhausted && !branch.is_over();
}

bool Rounds::is_full(const Findings& findings) const {
  return findings.error || findings.answers.size() > found_ / 2 || context_.budget.stopped();
}

void Rounds::pause_at_choices() {
  for (Worker& worker : machines_) worker.machine.pauses_at_choices = true;
}

bool Rounds::deliver(Findings& findings) {
  constexpr std::size_t most_after_a_stop = 128;
  for (Answer& answer : std::exchange(findings.answers, {})) {
    delivery_.poll(Poller::grace / most_after_a_stop);
    ++found_;
    if (!seen_.insert(answer)) {
      ++repeated_;
    } else if (!sink_(answer)) {
      return false;
    }
  }
  if (findings.error) std::rethrow_exception(findings.error);
  return true;
}

SolveResult Rounds::result(SolveResult::Status status) const {
  SolveResult result{status, {.duplicates = repeated_}};
  for (const Worker& worker : machines_) result.counters += worker.machine.counters;
  return result;
}

SolveResult solve_by_narrowing(const Program& program, const Goal& goal, const NarrowingOptions& options,
                               Context& context, const AnswerSink& sink) {
  context.budget.enter_phase("solving");
  std::optional<Rounds> started;
  SolveResult::Status status = SolveResult::Status::limit;
  within_limits(context.budget, [&] {
    Rounds& rounds = started.emplace(program, goal, options, context, sink);
    status = options.search == Search::fair  ? search_fairly(rounds)
             : options.search == Search::dfs ? search_depth_first(rounds)
                                             : search_breadth_first(rounds);
  });
  return started ? started->result(status) : SolveResult{status};
}

}  // namespace retort

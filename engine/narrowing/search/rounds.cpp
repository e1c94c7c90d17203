#include "engine/narrowing/search/rounds.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/limits/within_limits.hpp"
#include "engine/base/source/wording.hpp"
#include "engine/language/program/theory.hpp"
#include "engine/narrowing/native/native.hpp"
#include "engine/narrowing/search/shares.hpp"

namespace retort {

void Findings::visit(const Roots& roots) const {
  if (!roots.term) return;
  for (const Answer& answer : answers)
    for (const auto* terms : {&answer.values, &answer.waiting})
      std::ranges::for_each(*terms, std::cref(roots.term));
}

void Rounds::Worker::note_growth(const Branch& branch) {
  if (!branch.subsearch) return;
  for (const auto& [function, found] : branch.subsearch->growth) {
    if (found.calls + found.values <= growth.calls + growth.values) continue;
    growing = function;
    growth = found;
  }
  for (const Branch& share : branch.subsearch->shares) note_growth(share);
}

Rounds::Rounds(const Program& program, const Goal& goal, const NarrowingOptions& options, Context& context,
               const AnswerSink& sink)
    : context_(context),
      sink_(sink),
      on_repeats_(options.on_repeats),
      after_answers_(options.after_answers),
      compiler_(program,
                {options.strategy.orders_patterns(), options.trace != nullptr, options.short_cuts,
                 options.delegate},
                context.budget),
      entry_(compiler_.compile(goal)),
      variables_(goal.variables.size()),
      may_translate_(!options.trace && options.search != Search::bfs &&
                     options.short_cuts.is_on(MachineShortCut::native_code)),
      collector_(program.terms, context.budget,
                 options.trace                                                ? SIZE_MAX / 2
                 : options.short_cuts.is_on(MachineShortCut::rare_reclaiming) ? tuning::least_term_allocation
                                                                              : 0),
      seen_(program, goal, context.budget),
      delivery_(context.budget) {
  for (std::size_t i = options.trace ? 1 : context.workers.count(); i > 0; --i)
    machines_.push_back({Machine(program, compiler_.code(), options.strategy, context.budget)});
  machines_.front().machine.trace = options.trace;
  for (Worker& worker : machines_) worker.machine.tables.shared = machines_.size() > 1 ? &tables_ : nullptr;
}

Branch Rounds::root() {
  Machine& machine = machines_.front().machine;
  machine.start_goal(entry_, variables_);
  if (machine.trace) machine.start_trace();
  return std::exchange(machine.branch, {});
}

// A breadth-first search stops at every choice, which native code does not do.
void Rounds::translate_if_long() {
  const bytecode::Code& code = compiler_.code();
  const std::size_t size = code.instructions.size();
  const std::uint64_t due = tuning::steps_before_native_code + tuning::steps_per_native_instruction * size;
  if (!may_translate_ || size > tuning::most_native_instructions ||
      (steps_ < due && code.short_cuts.is_on(MachineShortCut::late_native_code)))
    return;
  may_translate_ = false;
  native_code_ = native::translate(machines_.front().machine);
  for (Worker& worker : machines_) worker.machine.native_code = native_code_.get();
}

void Rounds::run(std::size_t count, const std::function<void(std::size_t, std::uint64_t)>& work,
                 std::uint64_t longest) {
  constexpr std::uint64_t few_steps = 8;
  const std::uint64_t wanted =
      splits_eagerly() ? few_steps : std::clamp<std::uint64_t>(steps_, tuning::shortest_round, longest);
  const std::uint64_t quantum = std::clamp<std::uint64_t>(context_.budget.steps_left() / count, 1, wanted);
  translate_if_long();
  has_idle_workers_ = count == 1 && machines_.size() > 1;
  context_.workers.run(count, [&](std::size_t worker) { work(worker, quantum); });
  for (Worker& worker : machines_) {
    worker.machine.tables.publish();
    steps_ += worker.machine.steps;
    context_.budget.spend(std::exchange(worker.machine.steps, 0));
  }
}

// Returns the work that it did, in steps.
std::uint64_t Rounds::run_once(std::size_t worker, std::uint64_t quantum, Findings& findings, bool& is_over) {
  Machine& machine = machines_[worker].machine;
  if (Subsearch* search = machine.branch.subsearch.get(); search != nullptr) {
    if (search->shares.empty() && has_idle_workers_) share_if_long(*search, splits_eagerly());
    if (!search->shares.empty()) {
      std::vector<Machine*> team{&machine};
      for (std::size_t i = 1; has_idle_workers_ && i < machines_.size(); ++i)
        team.push_back(&machines_[i].machine);
      const std::uint64_t each = std::clamp<std::uint64_t>(quantum / team.size(), 1, tuning::sharing_round);
      return team.size() * run_shares(*search, team, context_.workers, each);
    }
  }
  const std::uint64_t before = machine.steps + machine.term_work;
  const Machine::Event event = machine.run(std::min(quantum, tuning::steps_between_polls));
  if (event == Machine::Event::answer) findings.answers.push_back(machine.answer());
  if (event == Machine::Event::answer && machine.trace)
    machine.trace_step(nullptr, {}, &findings.answers.back());
  is_over = event == Machine::Event::exhausted;
  return machine.steps + machine.term_work - before;
}

bool Rounds::advance(std::size_t worker, Branch& branch, std::uint64_t& quantum, Findings& findings) {
  Machine& machine = machines_[worker].machine;
  std::swap(machine.branch, branch);
  bool is_over = false;
  try {
    while (quantum > 0 && !is_over) {
      const std::uint64_t choices = machine.branch.choices_made;
      quantum -= std::min(quantum, run_once(worker, quantum, findings, is_over));
      if (is_full(findings) || (machine.pauses_at_choices && choices != machine.branch.choices_made)) break;
    }
  } catch (...) {
    findings.error = std::current_exception();
    is_over = true;
  }
  std::swap(machine.branch, branch);
  if (findings.error || context_.budget.stopped()) machines_[worker].note_growth(branch);
  return !is_over && !branch.is_over();
}

bool Rounds::may_go_on(const std::function<void(const Roots&)>& visit) {
  if (!context_.budget.allows_step()) {
    visit({[&](const Branch& branch) { machines_.front().note_growth(branch); }});
    return false;
  }
  collector_.collect_if_due([&] { mark_roots(visit); });
  return true;
}

// The code's constants are older than any young term, and a paused machine's registers are dead.
void Rounds::mark_roots(const std::function<void(const Roots&)>& visit) {
  Heap scratch;
  Roots roots{.term = [&](Term term) { collector_.mark(term); }};
  roots.branch = [&](Branch& branch) {
    if (!branch.failed) branch.collect(scratch, context_.budget);
    branch.for_each_word(roots.term);
    if (branch.subsearch) branch.subsearch->visit(roots);
  };
  visit(roots);
  const CompletedTables& tables = machines_.size() > 1 ? tables_ : machines_.front().machine.tables;
  for (const auto& [call, values] : tables.entries()) {
    collector_.mark(call);
    collector_.mark(values);
  }
  for (Worker& worker : machines_) worker.machine.forget_terms();
  for (const Datatype& datatype : machines_.front().machine.program.datatypes)
    if (datatype.theory) datatype.theory->forget_terms();
}

void Rounds::warn_of_growth() const {
  const Worker& most = *std::ranges::max_element(
      machines_, {}, [](const Worker& worker) { return worker.growth.calls + worker.growth.values; });
  if (most.growth.calls == 0) return;
  const Definition& function = most.machine.program[most.growing];
  const std::string values = counted(most.growth.values, "value");
  context_.diagnostics.warn(
      function.span,
      function.is_tabled
          ? fmt::format("the table of '{}' was still growing, at {} and {}", function.name,
                        counted(most.growth.calls, "call"), values)
          : fmt::format("the set of solutions of '{}' was still growing, at {}", function.name, values));
}

bool Rounds::is_full(const Findings& findings) const {
  return findings.error || findings.answers.size() > found_ / 2 || context_.budget.stopped();
}

void Rounds::pause_at_choices() {
  for (Worker& worker : machines_) worker.machine.pauses_at_choices = true;
}

bool Rounds::deliver(Findings& findings) {
  constexpr std::size_t most_after_a_stop = 128;
  const TermCollector::Keeping keeping(collector_);
  const bool has_answers = !findings.answers.empty();
  for (Answer& answer : std::exchange(findings.answers, {})) {
    delivery_.poll(Poller::grace / most_after_a_stop);
    ++found_;
    if (!seen_.insert(answer)) {
      ++repeated_;
      if (on_repeats_ && repeated_ >= tuning::repeats_before_advice && repeated_ >= 10 * (found_ - repeated_))
        std::exchange(on_repeats_, {})();
      continue;
    }
    for (const auto* terms : {&answer.values, &answer.waiting})
      for (const Term term : *terms) keeping.keep(term);
    if (!sink_(answer)) return false;
  }
  if (has_answers && after_answers_) after_answers_();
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
  if (started && status == SolveResult::Status::limit) started->warn_of_growth();
  return started ? started->result(status) : SolveResult{status};
}

}  // namespace retort

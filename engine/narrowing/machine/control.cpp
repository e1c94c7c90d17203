// Starting, frames for routines, choices, and work that waits.

#include <algorithm>

#include <absl/cleanup/cleanup.h>

#include "engine/language/program/canonical.hpp"
#include "engine/narrowing/machine/machine.hpp"

namespace retort {

using cell::Kind;

Machine::Machine(const Program& program_to_run, const bytecode::Code& code, const MutationStrategy& mutation,
                 Budget& shared_budget)
    : program(program_to_run),
      strategy(mutation),
      budget(shared_budget),
      code_(code),
      switches_(code.short_cuts),
      has_general_axioms_(has_general_axioms(program)) {}

// The file holds the constants, the registers, and as many again to stage a call's operands.
void Machine::load_code() {
  register_file_.assign(code_.constants.rbegin(), code_.constants.rend());
  // Beyond the registers is room to stage a call's arguments, and for the four that a short call always
  // moves.
  register_file_.resize(code_.constants.size() + 2 * code_.registers + 4);
  registers_ = register_file_.data() + code_.constants.size();
  instructions_ = code_.instructions.data();
  loaded_instructions_ = code_.instructions.size();
}

void Machine::start_goal(bytecode::Address entry, std::size_t variables, std::span<const Term> last_values) {
  branch.clear();
  if (!uses(MachineShortCut::rare_collection)) branch.collect_after(0);
  std::vector<Term> unknowns(variables);
  std::ranges::generate(unknowns, [&] { return fresh(); });
  std::ranges::copy(last_values, unknowns.end() - last_values.size());
  std::ranges::copy(unknowns, push_frame(Kind::answer_frame, 0, variables));
  std::ranges::copy(unknowns, push_frame(Kind::call_frame, entry, variables));
}

void Machine::start_expression(bytecode::Address entry, std::span<const Term> arguments) {
  branch.clear();
  if (!uses(MachineShortCut::rare_collection)) branch.collect_after(0);
  const Term value = make_cell(Kind::call, entry, arguments);
  push_frame(Kind::answer_frame, 0, {value});
  then_normalise(value);
  then_evaluate(value);
}

// Between two runs the caller sees its own branch, which then holds the search that it waits for.
Machine::Event Machine::run(std::uint64_t quantum) {
  if (loaded_instructions_ != code_.instructions.size()) load_code();
  const std::uint64_t steps_before = steps;
  pause_at_ = steps + quantum;
  poller_ = budget;
  woken_.clear();
  if (branch.subsearch) {
    subsearch_ = std::move(branch.subsearch);
    std::swap(branch, subsearch_->other);
  }
  const auto watch = [&] {
    if (branch.registers.fault != cell::none) watch_fault(steps - steps_before);
  };
  {
    const absl::Cleanup leave_table = [&] {
      if (!has_callers()) return;
      std::swap(branch, subsearch_->other);
      branch.subsearch = std::move(subsearch_);
    };
    for (interpret(); has_callers() && event_ != Event::paused; interpret()) {
      if (event_ == Event::exhausted) {
        schedule_tables();
      } else {
        subsearch_->add(subsearch_->owner, table_value(subsearch_->tables[subsearch_->owner].site));
      }
    }
    if (has_callers()) watch();
  }
  watch();
  eagerness_.credit += (steps - steps_before) / tuning::steps_per_eager_step;
  return event_;
}

void Machine::then(Routine* routine, std::span<const Term> arguments) {
  Term* words = push_frame(Kind::step_frame, 0, arguments.size() + 1);
  *words = cell::pointer(routine);
  for (const Term value : arguments) *++words = value;
}

Term Machine::suspend(Routine* routine, std::initializer_list<Term> arguments) {
  const std::size_t place = branch.heap.allocate(arguments.size() + 2);
  branch.heap[place] = cell::header(Kind::step, arguments.size() + 1);
  branch.heap[place + 1] = cell::pointer(routine);
  std::ranges::copy(arguments, &branch.heap[place] + 2);
  return cell::at(place);
}

// The arguments are copied out, because the heap may move while the routine runs.
void Machine::run_routine(Term frame) {
  const std::size_t count = cell::size_of(word(frame)) - 2;
  if (arguments_.size() < count) arguments_.resize(count);
  for (std::size_t i = 0; i < count; ++i) arguments_[i] = resolve(word(frame, 3 + i));
  current_frame_ = frame;
  ++steps;
  cell::pointer_of<Routine>(word(frame, 2))(*this, {arguments_.data(), count});
}

void Machine::push_copy(Term frame) {
  const Term header = word(frame);
  Term* words = push_frame(cell::kind_of(header), cell::payload_of(header), cell::size_of(header) - 1);
  std::copy_n(&word(frame) + 2, cell::size_of(header) - 1, words);
}

void Machine::then_repeat() {
  if (word(current_frame_, 1) == branch.registers.continuation) {
    branch.registers.continuation = current_frame_;
  } else {
    push_copy(current_frame_);
  }
}

bool Machine::demand(Term& value) {
  value = resolve(value);
  if (!is_suspended(value)) return true;
  then_repeat();
  if (is_pending(value)) {
    park(value);
  } else {
    then_evaluate(value);
  }
  return false;
}

void Machine::or_else(Routine* routine, std::span<const Term> arguments) {
  then(routine, arguments);
  push_choice();
}

// Moves the top frame to the blocker's list of watchers, and gives a promise of its result.
void Machine::park(Term blocker) {
  const Term job = pop_frame();
  const Term promise = make_cell(Kind::pending, 0, {});
  const bool is_watched = cell::size_of(word(blocker)) != 0;
  const Term watchers = record({job, promise, is_watched ? word(blocker, 1) : cell::none});
  if (is_watched) {
    branch.write(cell::offset_of(blocker) + 1, watchers);
  } else {
    branch.write(cell::offset_of(blocker), make_cell(cell::kind_of(word(blocker)), 0, {&watchers, 1}));
  }
  branch.touch(blocker);
  ++branch.registers.parked;
  give(promise);
}

// The newest watcher is first in its list, so the oldest ends up on top and runs first.
void Machine::wake() {
  if (woken_.empty()) return;
  then_evaluate(std::exchange(branch.result, cell::none));
  for (; !woken_.empty(); woken_.pop_back()) {
    for (Term watcher = woken_.back(); watcher != cell::none; watcher = word(watcher, 3)) {
      push_frame(Kind::update_frame, 0, {word(watcher, 2), cell::counts_as_chosen});
      push_copy(word(watcher, 1));
      --branch.registers.parked;
    }
  }
}

void Machine::collect() {
  if (uses(MachineShortCut::rare_collection)) return branch.collect_if_worthwhile(scratch_heap_, budget);
  branch.collect(scratch_heap_, budget);
  // At uneven moments, and more seldom on a large heap, or a long run would take quadratic time.
  branch.collect_after(steps * 37 % 48 + branch.heap.size() / 64);
}

}  // namespace retort

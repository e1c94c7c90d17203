// The engines find one stable multiset. Where the loop may have other values, the call is first left to the
// machine as a choice, so backtracking still finds them all. If a reaction goes wrong, the machine gets the
// call as well, since only its rules can say whether that is an error.
//
// An engine takes time to set up. So the machine begins a small multiset, and hands over after some laps.

#include "theories/reactions/loops/handover.hpp"

#include <algorithm>
#include <cmath>

#include <absl/cleanup/cleanup.h>

#include "engine/language/program/canonical.hpp"
#include "engine/narrowing/machine/machine.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::loops {
namespace {

/// The arguments of the routines here: the handover, and then its operands.
class Call {
 public:
  Call(Machine& machine, std::span<const Term> arguments)
      : machine_(machine),
        arguments_(arguments),
        handover_(*cell::pointer_of<const Handover>(arguments[0])),
        pipeline_(handover_.pipeline) {}

  static void lap(Machine& machine, std::span<const Term> arguments) {
    const Call call(machine, arguments);
    if (--call.countdown() > 0) return call.give_back();
    call.evaluate_operands_for(
        [](Machine& later, std::span<const Term> values) { Call(later, values).take(true); });
  }

  static void start(Machine& machine, std::span<const Term> arguments) {
    Call(machine, arguments).evaluate_operands_for([](Machine& later, std::span<const Term> values) {
      Call(later, values).take(false);
    });
  }

 private:
  const Loop& outermost() const { return *pipeline_.stages.back().loop; }
  template <typename Test>
  bool every_loop(Test test) const {
    return std::ranges::all_of(pipeline_.stages,
                               [&](const Pipeline::Stage& stage) { return stage.loop->*test; });
  }

  /// A loop has two of the machine's words: the laps until it is offered again, and whether its call began
  /// before any choice was made.
  std::uint64_t& word(std::size_t which) const {
    const std::size_t first = 2 * handover_.accounts.back()->number;
    while (machine_.countdowns.size() <= first)
      machine_.countdowns.insert(machine_.countdowns.end(), {tuning::laps_between_offers, 0});
    return machine_.countdowns[first + which];
  }
  std::uint64_t& countdown() const { return word(0); }
  std::uint64_t& began_alone() const { return word(1); }

  void give(bool is_taken, Term value) const {
    machine_.give(machine_.construct(builtin::tuple(2), {Term::boolean(is_taken), value}));
  }
  void give_back() const {
    give(false, pipeline_.rest.is_variable() ? cell::none
                                             : canonical(machine_.program, pipeline_.rest, machine_.budget));
  }
  void give_back_because(const std::string& reason) const {
    LoopAccount& account = *handover_.accounts.back();
    {
      const std::scoped_lock lock(account.mutex);
      account.report.reason =
          std::max(account.report.reason, reason);  // The same whichever thread comes first.
    }
    give_back();
  }

  void evaluate_operands_for(Machine::Routine* routine) const {
    machine_.then(routine, arguments_);
    for (std::size_t i = pipeline_.operands.size(); i-- > 0;)
      if (pipeline_.operands[i].is_needed) machine_.then_normalise(arguments_[1 + i]);
  }

  /// Any value stands for an operand that no reaction reads.
  std::optional<std::vector<Term>> operand_values() const {
    std::vector<Term> values;
    for (std::size_t i = 0; i < pipeline_.operands.size(); ++i) {
      const std::optional<Term> value =
          pipeline_.operands[i].is_read ? machine_.ground_term(arguments_[1 + i]) : cell::none;
      if (!value) return std::nullopt;
      values.push_back(*value);
    }
    return values;
  }

  /// How many laps of the machine cost as much as setting an engine up, if each tries all ways to fill the
  /// patterns.
  std::uint64_t affordable_laps(std::uint64_t size) const {
    double tries = tuning::tries_in_a_lap;
    for (const Pipeline::Stage& stage : pipeline_.stages)
      for (const Step& step : stage.loop->steps)
        tries += std::pow(static_cast<double>(size), static_cast<double>(step.trigger.taken.size()));
    return handover_.options.takes_short_runs
               ? 0
               : static_cast<std::uint64_t>(tuning::tries_worth_an_engine / tries);
  }

  void take(bool has_waited) const {
    // A search through all orders would gain nothing by being offered again.
    countdown() = outermost().commits ? tuning::laps_between_offers : UINT64_MAX;
    if (!has_waited) began_alone() = machine_.branch.registers.level == 0 ? 1 : 0;
    const std::optional<std::vector<Term>> operands = operand_values();
    if (!operands)
      return give_back_because("an argument was unbound, or not evaluated and perhaps not needed");
    std::optional<Contents> contents = contents_of(machine_.program, pipeline_, *operands, machine_.budget);
    if (!contents) return give_back_because("its argument was no multiset that the engines can hold");
    if (const std::uint64_t laps = has_waited ? 0 : affordable_laps(contents->size()); laps > 0) {
      countdown() = laps;
      return give_back();
    }
    // A run that never ends must hide no answer of another branch.
    const bool is_alone = every_loop(&Loop::commits) && began_alone() != 0 && machine_.branch.depth() == 0 &&
                          !machine_.is_in_table();
    const bool is_bounded = handover_.options.search != Search::dfs && !is_alone && !every_loop(&Loop::ends);
    attempt(*operands, std::move(*contents), is_bounded ? tuning::first_attempt : UINT64_MAX);
  }

  void attempt(std::span<const Term> operands, Contents contents, std::uint64_t most_firings) const {
    Budget& budget = machine_.budget;
    const std::uint64_t allowed = std::min(most_firings, budget.steps_left());
    Context part({.steps = allowed, .memory = budget.memory_limit(), .whole = &budget},
                 handover_.options.threads);
    // Only the first attempt leaves the machine its choice. If that one is not cut short, there may be no
    // need to.
    const bool offers_choice =
        !every_loop(&Loop::commits) && (most_firings == tuning::first_attempt || most_firings == UINT64_MAX);
    const auto offer_choice = [&] {
      machine_.or_else([](Machine& later, std::span<const Term> values) { Call(later, values).give_back(); },
                       arguments_);
    };
    std::optional<Term> stable;
    try {
      stable = run_stages(operands, std::move(contents), part);
    } catch (const Error& error) {
      if (error.kind() != Error::Kind::runtime) throw;
      stable.reset();  // GCC 12 at -O1 drops the first value, as if the call that threw had overwritten it.
    } catch (const Stopped& stopped) {
      if (stopped.reason != StopReason::steps || allowed != most_firings) {
        machine_.steps += part.budget.steps();
        throw;
      }
      if (offers_choice) offer_choice();
      const std::uint64_t pause =
          tuning::least_steps_between_attempts + most_firings / tuning::firings_per_yielded_step;
      return machine_.then(yield,
                           {machine_.record(arguments_), cell::number(most_firings), cell::number(pause)});
    }
    machine_.steps += part.budget.steps();
    if (!stable) return give_back_because("a reaction went wrong, so the machine decided the call");
    if (offers_choice && part.budget.steps() > 0) offer_choice();
    give(true, *stable);
  }

  /// Nothing if the result has a term that may equal another, unknown to the engines.
  std::optional<Term> run_stages(std::span<const Term> operands, Contents contents, Context& part) const {
    const Program& program = machine_.program;
    for (std::size_t i = 0; i < pipeline_.stages.size(); ++i) {
      LoopAccount& account = *handover_.accounts[i];
      const std::uint64_t steps_before = part.budget.steps();
      const double seconds_before = part.budget.seconds();
      EnginesUsed used;
      const absl::Cleanup note_work = [&] {
        account.add(used, part.budget.steps() - steps_before, part.budget.seconds() - seconds_before);
      };
      run_stage(program, pipeline_.stages[i], operands, account.keeps_ranks, contents, part, used);
    }
    const Term multiset = multiset_of(program, std::move(contents), part.workers, machine_.budget);
    if (!is_decided(program, multiset, machine_.budget)) return std::nullopt;
    return outermost().wrapper ? program.terms.make(*outermost().wrapper, {multiset}) : multiset;
  }

  // Lets steps go by, in which the search turns to other branches, and then makes a longer attempt.
  // Arguments: a record of the call's, the firings of the last attempt, and the steps that are left.
  static void yield(Machine& machine, std::span<const Term> arguments) {
    const std::uint64_t left = cell::number_of(arguments[2]);
    if (left > tuning::shortest_round) {
      machine.steps += tuning::shortest_round;
      return machine.then(yield, {arguments[0], arguments[1], cell::number(left - tuning::shortest_round)});
    }
    std::vector<Term> own(machine.arity(arguments[0]));
    for (std::size_t i = 0; i < own.size(); ++i) own[i] = machine.argument(arguments[0], i);
    const Call call(machine, own);
    const std::vector<Term> operands = *call.operand_values();
    call.attempt(operands, *contents_of(machine.program, call.pipeline_, operands, machine.budget),
                 cell::number_of(arguments[1]) * tuning::attempt_growth);
  }

  Machine& machine_;
  std::span<const Term> arguments_;
  const Handover& handover_;
  const Pipeline& pipeline_;
};

}  // namespace

void LoopAccount::add(EnginesUsed engines, std::uint64_t fired, double seconds) {
  const std::scoped_lock lock(mutex);
  used = {used.compiled || engines.compiled, used.store || engines.store,
          used.store_for_order || engines.store_for_order};
  ++report.runs;
  report.fired += fired;
  report.seconds += seconds;
}

const bytecode::Delegation* Handover::delegation(bool is_lap) {
  pipeline.delegation.routine = cell::pointer(is_lap ? Call::lap : Call::start);
  pipeline.delegation.data = cell::pointer(this);
  return &pipeline.delegation;
}

}  // namespace retort::loops

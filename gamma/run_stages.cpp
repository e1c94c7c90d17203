// Takes a multiset through the stages, each on the compiled engine or on the counted store.

#include "engine/language/program/printer.hpp"
#include "gamma/methods.hpp"
#include "theories/reactions/schedules/stage_run.hpp"
#include "theories/reactions/schedules/store_plan.hpp"
#include "theories/reactions/store/transfer.hpp"

namespace retort::gamma {
namespace {

class StageRunner {
 public:
  StageRunner(const Translation& translation, Contents contents, const RunOptions& options, Context& context)
      : translation_(translation),
        options_(options),
        context_(context),
        contents_(std::move(contents)),
        fired_(translation.reactions.size()),
        size_(contents_.size()) {
    outcome_.reactions.resize(translation.reactions.size());
    if (options.schedule == Schedule::maximal) outcome_.rounds = 0;
  }

  Outcome run() && {
    context_.budget.enter_phase("reacting", "reactions");
    observe();
    outcome_.finished = true;
    for (const Stage& stage : translation_.stages) {
      const bool is_compiled = wants_compiled() && can_compile(stage.reactions, contents_);
      const std::string_view engine = is_compiled ? "compiled" : "store";
      outcome_.engine = outcome_.engine.empty() || outcome_.engine == engine ? engine : "compiled and store";
      try {
        outcome_.finished = is_compiled ? run_as_loops(stage) : run_on_store(stage);
      } catch (const Stopped&) {  // While the stage was set up, so the elements are as they were.
        outcome_.finished = false;
      }
      if (!outcome_.finished) break;
    }
    if (outcome_.engine.empty()) outcome_.engine = "store";
    observe();
    translation_.unwrap(contents_);
    outcome_.multisets.push_back(std::move(contents_));
    return std::move(outcome_);
  }

 private:
  bool wants_compiled() const {
    return options_.schedule == Schedule::automatic && options_.strategy == nullptr && !options_.trace &&
           !options_.observer;
  }

  std::string describe(const Reaction& reaction, Term part) const {
    return print(*translation_.program, translation_.unwrap(part), reaction.variables);
  }

  bool run_as_loops(const Stage& stage) {
    const CompiledRun done =
        run_compiled(*translation_.program, stage.reactions, contents_, context_,
                     {options_.portable, options_.explain,
                      [&](const Reaction& reaction, Term part) { return describe(reaction, part); },
                      options_.compiled_switches});
    if (done.failure) report_failure(translation_, stage, *done.failure);
    merge_reports(stage, done.reactions, outcome_);
    return done.stable;
  }

  bool run_on_store(const Stage& stage) {
    StageRun run(*translation_.program, stage.reactions, strategy_of(options_), options_.store_switches,
                 context_);
    run.rounds = outcome_.rounds.value_or(0);
    if (options_.trace || options_.observer)
      run.listener = [&](std::size_t reaction, auto elements, auto products) {
        const std::size_t taken = stage.reactions[reaction].taken.size();
        note({stage.origins[reaction], elements.first(taken), elements.subspan(taken), products, run.rounds});
      };
    const bool is_stable = react(run, stage);
    run.matchers.report(run.reports, run.counters);
    for (std::size_t i = 0; options_.explain && i < stage.reactions.size(); ++i)
      explain_on_store(
          stage.reactions[i], run.strategy, [&](Term part) { return describe(stage.reactions[i], part); },
          run.reports[i]);
    merge_reports(stage, run.reports, outcome_);
    outcome_.counters += run.counters;
    if (outcome_.rounds) outcome_.rounds = run.rounds;
    return is_stable;
  }

  bool react(StageRun& run, const Stage& stage) {
    constexpr std::array schedules = {run_fairly, run_fairly, run_randomly, run_in_rounds};
    static_assert(schedules.size() == schedule_names.size());
    bool is_filled = false;
    bool is_stable = true;
    try {
      fill(run.store, contents_, run.program.terms, context_.budget);
      is_filled = true;
      contents_ = {};
      schedules[static_cast<std::size_t>(options_.schedule)](run);
    } catch (const Stopped& stopped) {
      context_.budget.stop(stopped.reason);
      is_stable = false;
    } catch (const std::bad_alloc&) {
      // A firing may have been cut in two, and then the store is none that the reactions can reach.
      if (is_filled) throw;
      context_.budget.stop(StopReason::memory);
      is_stable = false;
    } catch (const Error& error) {
      if (error.kind() != Error::Kind::runtime) throw;
      report_failure(translation_, stage, run.matchers.failure(error));
    }
    if (is_filled) contents_ = contents_of(run.store, run.program.terms, context_.budget);
    return is_stable;
  }

  void note(const Firing& firing) {
    if (options_.trace) options_.trace(firing);
    ++fired_[firing.reaction];
    size_ += firing.products.size() - firing.replaced.size();
    if (++steps_ >= next_observation_) observe();
  }

  void observe() {
    next_observation_ = steps_ + 1 + steps_ / 128;
    if (options_.observer) options_.observer({steps_, context_.budget.seconds(), size_, fired_});
  }

  const Translation& translation_;
  const RunOptions& options_;
  Context& context_;
  Contents contents_;
  Outcome outcome_;

  // For the observer.
  std::vector<std::uint64_t> fired_;
  std::uint64_t size_;
  std::uint64_t steps_ = 0;
  std::uint64_t next_observation_ = 0;
};

}  // namespace

Outcome run_stages(const Translation& translation, Contents contents, const RunOptions& options,
                   Context& context) {
  return StageRunner(translation, std::move(contents), options, context).run();
}

}  // namespace retort::gamma

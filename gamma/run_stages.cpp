// Takes a multiset through the steps of a program, each stage on the compiled engine or on the counted store.

#include <map>

#include "engine/language/program/printer.hpp"
#include "gamma/methods.hpp"
#include "gamma/run_monitor.hpp"
#include "gamma/same_elements.hpp"
#include "theories/reactions/priorities.hpp"
#include "theories/reactions/schedules/compiled.hpp"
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
        outcome_{.reactions = std::vector<ReactionReport>(translation.reactions.size())},
        monitor_(options, outcome_.reactions, context.budget),
        strata_(translation.stages.size()) {
    if (options.schedule == Schedule::maximal) outcome_.rounds = 0;
  }

  Outcome run() && {
    context_.budget.enter_phase("reacting", "reactions");
    monitor_.observe(contents_, true);
    try {
      run_steps(translation_.steps);
      outcome_.finished = true;
    } catch (const Stopped& stopped) {
      context_.budget.stop(stopped.reason);
    }
    if (outcome_.engine.empty()) outcome_.engine = "store";
    monitor_.observe(contents_, true);
    outcome_.multisets.push_back(as_result(translation_, std::move(contents_), context_));
    return std::move(outcome_);
  }

 private:
  /// All of these leave in `contents_` what there is, also when they throw `Stopped`.
  void run_steps(const std::vector<Step>& steps) {
    for (const Step& step : steps) {
      if (step.stage) {
        for (const Stratum& stratum : strata_for(*step.stage)) run_stratum(stratum);
      } else {
        ++open_loops_;
        run_loop(step);
        --open_loops_;
      }
    }
  }

  // A pass in which nothing fires would be followed by others like it.
  void run_loop(const Step& loop) {
    TermStore& terms = translation_.program->terms;
    std::uint64_t digest = loop.times ? 0 : digest_of(contents_, terms, context_.budget);
    for (std::uint64_t pass = 0; !loop.times || pass < *loop.times; ++pass) {
      const std::uint64_t steps = context_.budget.steps();
      Contents before = loop.times ? Contents() : contents_;
      run_steps(loop.body);
      if (context_.budget.steps() == steps) return;
      if (!loop.times && std::exchange(digest, digest_of(contents_, terms, context_.budget)) == digest &&
          have_same_elements(std::move(before), contents_, context_))
        return;
    }
  }

  /// Their origins are the program's reactions. Strata would split the rounds of `maximal`.
  const std::vector<Stratum>& strata_for(std::size_t number) {
    std::vector<Stratum>& strata = strata_[number];
    if (!strata.empty()) return strata;
    const Stage& stage = translation_.stages[number];
    if (options_.schedule == Schedule::maximal || !options_.store_switches.is_on(StoreShortCut::strata))
      return strata = {{stage.reactions, stage.origins}};
    strata = strata_of(stage.reactions, context_.budget);
    for (Stratum& stratum : strata)
      for (std::size_t& origin : stratum.origins) origin = stage.origins[origin];
    return strata;
  }

  void run_stratum(const Stratum& stratum) {
    if (context_.budget.must_hurry()) context_.budget.check();
    const bool wants_compiled = options_.schedule == Schedule::automatic && options_.strategy == nullptr;
    const auto [engine, is_new] = engines_.try_emplace(&stratum);
    if (is_new && wants_compiled && can_compile(*translation_.program, stratum.reactions) &&
        !has_least_sum(stratum))
      engine->second = engine_for(stratum);
    if (engine->second && !run_as_loops(stratum, *engine->second)) engine->second.reset();
    if (!engine->second) run_on_store(stratum);
    monitor_.observe(contents_, false);
  }

  /// Where any elements will do, the store finds the least sum of priorities at once, and compiled code by a
  /// scan.
  bool has_least_sum(const Stratum& stratum) const {
    return std::ranges::any_of(stratum.reactions, [&](const Reaction& reaction) {
      const std::optional<PrioritySum> sum = priority_sum_of(*translation_.program, reaction);
      return sum && !sum->has_other_tests;
    });
  }

  std::unique_ptr<StageEngine> engine_for(const Stratum& stratum) {
    return std::make_unique<StageEngine>(
        *translation_.program, stratum.reactions, context_,
        CompiledOptions{options_.portable, options_.explain,
                        [this](const Reaction& reaction, Term part) { return describe(reaction, part); },
                        options_.compiled_switches, monitor_.for_stage(stratum.origins)});
  }

  void note_engine(std::string_view engine) {
    outcome_.engine = outcome_.engine.empty() || outcome_.engine == engine ? engine : "compiled and store";
  }

  std::string describe(const Reaction& reaction, Term part) const {
    return print(*translation_.program, translation_.unwrap(part), reaction.variables);
  }

  /// False if the counted store must finish the stage.
  bool run_as_loops(const Stratum& stratum, StageEngine& engine) {
    note_engine("compiled");
    const CompiledRun done = engine.run(contents_, open_loops_ > 0);
    if (done.failure) report_failure(translation_, stratum.origins, *done.failure);
    merge_reports(stratum.origins, done.reactions, outcome_);
    if (!done.stable && !done.needs_store) throw Stopped(context_.budget.reason());
    return done.stable;
  }

  void run_on_store(const Stratum& stratum) {
    note_engine("store");
    StageRun run(*translation_.program, stratum.reactions, strategy_of(options_), options_.store_switches,
                 context_);
    run.rounds = outcome_.rounds.value_or(0);
    run.monitor = monitor_.for_stage(stratum.origins);
    const bool is_stable = react(run, stratum);
    run.matchers.report(run.reports, run.counters);
    for (std::size_t i = 0; options_.explain && i < stratum.reactions.size(); ++i)
      explain_on_store(
          run.program, stratum.reactions[i], run.strategy,
          [&](Term part) { return describe(stratum.reactions[i], part); }, run.reports[i]);
    merge_reports(stratum.origins, run.reports, outcome_);
    outcome_.counters += run.counters;
    if (outcome_.rounds) outcome_.rounds = run.rounds;
    if (!is_stable) throw Stopped(context_.budget.reason());
  }

  bool react(StageRun& run, const Stratum& stratum) {
    constexpr std::array schedules = {run_fairly, run_fairly, run_randomly, run_in_rounds};
    static_assert(schedules.size() == static_cast<std::size_t>(Schedule::stochastic));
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
      if (error.kind() != Error::Kind::runtime || !is_filled) throw;
      report_failure(translation_, stratum.origins, run.matchers.failure(error));
    }
    if (is_filled) contents_ = contents_of(run.store, run.program.terms, context_.budget);
    return is_stable;
  }

  const Translation& translation_;
  const RunOptions& options_;
  Context& context_;
  Contents contents_;
  Outcome outcome_;
  RunMonitor monitor_;
  std::vector<std::vector<Stratum>> strata_;  // By stage, once it has been reached.
  std::map<const Stratum*, std::unique_ptr<StageEngine>>
      engines_;  // Null for one that runs on the counted store.
  std::size_t open_loops_ = 0;
};

}  // namespace

Outcome run_stages(const Translation& translation, Contents contents, const RunOptions& options,
                   Context& context) {
  return StageRunner(translation, std::move(contents), options, context).run();
}

}  // namespace retort::gamma

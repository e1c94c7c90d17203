#include "theories/reactions/compiler/runtime/engine.hpp"

#include <algorithm>

#include "engine/language/program/printer.hpp"
#include "theories/reactions/compiler/plan/explain.hpp"
#include "theories/reactions/compiler/plan/refinement.hpp"
#include "theories/reactions/compiler/plan/settings.hpp"
#include "theories/reactions/compiler/runtime/agenda.hpp"
#include "theories/reactions/compiler/runtime/saturation.hpp"
#include "theories/reactions/compiler/runtime/scheduler.hpp"

namespace retort::compiled {
namespace {

std::uint64_t rows_in(const Contents& contents) {
  std::uint64_t rows = contents.counted.size();
  for (const Table& table : contents.tables) rows += table.rows();
  for (const Range& range : contents.ranges) rows += range.rows();
  return rows;
}

Describe describer_for(const Job& job) {
  if (job.options.describe) return job.options.describe;
  return [&](const Reaction& reaction, Term term) { return print(job.program, term, reaction.variables); };
}

}  // namespace

Engine::Engine(const Job& job, Workers& workers, std::function<bool()> is_abandoned)
    : job_(job),
      workers_(workers),
      ports_(globals_, job.reactions.size()),
      stopwatch_(ports_),
      worker_(job.program, job.budget, globals_.words().data(), job.options.collections) {
  worker_.is_abandoned = std::move(is_abandoned);
  const Monitor& monitor = job.options.monitor;
  if (worker_.is_abandoned) return;
  worker_.on_firing = monitor.on_firing;
  worker_.wants_each_step = monitor.wants_each_step;
  if (monitor.on_progress)
    worker_.on_progress = [this](std::optional<std::size_t> reaction, Word tried) {
      return report_progress(reaction, tried);
    };
}

bool Engine::suits(const Contents& contents) const {
  const std::uint64_t rows = rows_in(contents) + tuning::shortest_admission;
  const std::uint64_t planned = planned_rows_ + tuning::shortest_admission;
  return can_rerun_ && std::max(rows, planned) < tuning::growth_before_replanning * std::min(rows, planned) &&
         !has_uncounted_copies(plan_.layout, contents);
}

void Engine::load(Contents contents) {
  is_whole_ = false;
  store_->load(std::move(contents), job_.budget);
  is_whole_ = true;
}

void Engine::start(Contents& contents, bool will_rerun, CompiledRun& run) {
  if (runner_) return load(std::move(contents));
  CompiledSwitches switches = job_.options.switches;
  planned_rows_ = rows_in(contents);
  const bool is_for_reuse = will_rerun && planned_rows_ < tuning::most_reused_rows;
  if (is_for_reuse) switches = switches.without(CompiledShortCut::resident_relations);
  if (worker_.on_firing)
    switches = switches.without(CompiledShortCut::update_in_place).without(CompiledShortCut::bulk_firing);
  if (!is_for_reuse && switches.is_on(CompiledShortCut::settings))
    settled_ = with_settings(job_.program, job_.reactions, contents, job_.budget);
  Forms forms = forms_of(job_.program, settled_.empty() ? job_.reactions : settled_, switches, job_.budget);
  refine(job_.program.terms, forms, contents, switches);
  store_.emplace(job_.program.terms, forms.layout, globals_, workers_);
  load(std::move(contents));
  plan_ = make_plan(job_.program, std::move(forms), *store_, switches, job_.budget);
  // Datalog has no order of firings to follow or to cut short.
  const bool is_followed = worker_.on_firing || worker_.wants_each_step || job_.counts_steps();
  if (switches.is_on(CompiledShortCut::saturation) && !is_followed && !is_for_reuse)
    datalog_ = Saturation::joins_for(job_.program, plan_, *store_);
  if (job_.options.explain)
    datalog_ ? explain_datalog(plan_, *datalog_, describer_for(job_), run.reactions)
             : explain(plan_, describer_for(job_), run.reactions);
  runner_.emplace(plan_, *store_, ports_, worker_, workers_, stopwatch_, job_.options.portable);
}

CompiledRun Engine::run(Contents& contents, bool will_rerun) {
  CompiledRun run{.reactions = std::vector<ReactionReport>(job_.reactions.size())};
  ports_.clear_counts();
  stopwatch_.restart();
  try {
    start(contents, will_rerun, run);
    if (datalog_ && !Saturation(*runner_, *datalog_).run_until_stable()) {
      load(store_->unload());
      datalog_.reset();
    }
    if (!datalog_) {
      runner_->prepare();
      plan_.has_priorities() ? Agenda(*runner_).run_until_stable() : Scheduler(*runner_).run_until_stable();
    }
    run.instructions = runner_->kernels.instructions();
    run.stable = true;
  } catch (const Error& error) {
    run.failure = failure_of(error);
    run.is_own_failure = worker_.is_own_failure;
  } catch (const NeedsStore&) {
    run.needs_store = true;
  } catch (const Stopped& stopped) {
    job_.budget.stop(stopped.reason);
  } catch (const std::bad_alloc&) {
    if (!is_whole_) throw;
    job_.budget.stop(StopReason::memory);
  }
  job_.budget.spend(ports_.fired - ports_.spent);
  stopwatch_.finish(run.reactions);
  if (store_) contents = store_->unload();
  // These rely on the rows that there were.
  can_rerun_ = run.stable && !datalog_ && settled_.empty() &&
               std::ranges::none_of(plan_.relations, &RelationPlan::is_resident);
  return run;
}

std::uint64_t Engine::report_progress(std::optional<std::size_t> reaction, Word tried) {
  std::vector<std::uint64_t> tries(ports_.tallies.size());
  std::vector<std::uint64_t> firings(tries.size());
  for (std::size_t i = 0; i < tries.size(); ++i) {
    tries[i] = ports_.tallies[i].tried + (reaction == i ? tried : 0);
    firings[i] = ports_.tallies[i].fired;
  }
  return job_.options.monitor.on_progress({tries, firings, store_->elements(worker_.wants_each_step)});
}

ReactionFailure Engine::failure_of(const Error& cause) {
  ReactionFailure failure{plan_.forms[worker_.failed_form].reaction, {}, cause};
  std::ranges::sort(worker_.failed_elements, {}, &std::pair<std::size_t, Term>::first);
  for (const auto& [pattern, element] : worker_.failed_elements) failure.elements.push_back(element);
  return failure;
}

void add_work(CompiledRun& total, const CompiledRun& more) {
  total.instructions += more.instructions;
  for (std::size_t i = 0; i < total.reactions.size(); ++i) {
    total.reactions[i].tried += more.reactions[i].tried;
    total.reactions[i].fired += more.reactions[i].fired;
    total.reactions[i].seconds += more.reactions[i].seconds;
  }
}

}  // namespace retort::compiled

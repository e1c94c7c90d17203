#include "theories/reactions/compiler/runtime/engine.hpp"

#include <algorithm>

#include "engine/language/program/printer.hpp"
#include "theories/reactions/compiler/plan/explain.hpp"
#include "theories/reactions/compiler/runtime/scheduler.hpp"

namespace retort::compiled {
namespace {

ReactionFailure failure_of(Worker& worker, const Plan& plan, const Error& cause) {
  ReactionFailure failure{plan.forms[worker.failed_form].reaction, {}, cause};
  std::ranges::sort(worker.failed_elements, {}, &std::pair<std::size_t, Term>::first);
  for (const auto& [slot, element] : worker.failed_elements) failure.elements.push_back(element);
  return failure;
}

Describe describer_for(const Job& job) {
  if (job.options.describe) return job.options.describe;
  return [&](const Reaction& reaction, Term term) { return print(job.program, term, reaction.variables); };
}

}  // namespace

CompiledRun run_engine(const Job& job, Contents& contents, Workers& workers,
                       std::function<bool()> is_abandoned) {
  Globals globals;
  Ports ports(globals, job.reactions.size());
  Stopwatch stopwatch(ports);
  CompiledRun run{.reactions = std::vector<ReactionReport>(job.reactions.size())};
  Worker worker(job.program, job.budget, globals.words().data());
  worker.is_abandoned = std::move(is_abandoned);
  std::optional<Store> store;  // Until there is one, `contents` is untouched.
  Plan plan;
  bool is_whole = true;  // Not while the elements move.
  try {
    Forms forms = forms_of(job.program, job.reactions, job.options.switches, job.budget);
    store.emplace(job.program.terms, forms.shapes, forms.matched, globals, workers);
    is_whole = false;
    store->load(std::move(contents), job.budget);
    is_whole = true;
    plan = make_plan(job.program, std::move(forms.forms), *store, job.options.switches, job.budget);
    if (job.options.explain) explain(plan, job.reactions, describer_for(job), run.reactions);
    Scheduler scheduler(plan, *store, ports, worker, workers, stopwatch, job.options.portable);
    scheduler.run_until_stable();
    run.instructions = scheduler.instructions();
    run.stable = true;
  } catch (const Error& error) {
    run.failure = failure_of(worker, plan, error);
  } catch (const Stopped& stopped) {
    job.budget.stop(stopped.reason);
  } catch (const std::bad_alloc&) {
    if (!is_whole) throw;
    job.budget.stop(StopReason::memory);
  }
  job.budget.spend(ports.fired - ports.spent);
  stopwatch.finish(run.reactions);
  if (store) contents = std::move(*store).unload();
  return run;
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

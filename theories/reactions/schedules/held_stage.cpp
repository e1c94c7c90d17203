#include "theories/reactions/schedules/held_stage.hpp"

#include <algorithm>

#include "theories/reactions/compiler/runtime/engine.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort {
namespace {

std::uint64_t total(const CompiledRun& run, std::uint64_t ReactionReport::* count) {
  std::uint64_t sum = 0;
  for (const ReactionReport& report : run.reactions) sum += report.*count;
  return sum;
}

}  // namespace

HeldStage::HeldStage(TermStore& terms, HeldFields fields, CompiledOptions& options)
    : terms_(terms),
      fields_(std::move(fields)),
      collections_(terms),
      collects_often_(!options.switches.is_on(CompiledShortCut::collecting_threshold)) {
  options.collections = &collections_;
  // These run kernels on other threads, and even reading a version may change its table.
  using enum CompiledShortCut;
  for (const CompiledShortCut short_cut : {hints, records, partitions, saturation})
    options.switches = options.switches.without(short_cut);
  if (!options.monitor.on_firing) return;
  options.monitor.on_firing = [this, tell = options.monitor.on_firing](const Firing& firing) {
    const auto shown = [&](std::span<const Counted> elements) {
      std::vector<Counted> all(elements.begin(), elements.end());
      for (Counted& copies : all) copies.element = decoded(copies.element);
      return all;
    };
    tell({firing.reaction, shown(firing.replaced), shown(firing.kept), shown(firing.products), firing.round});
  };
}

Term HeldStage::decoded(Term element) {
  return fields_.map_handles(terms_, element, [&](Term handle) { return collections_.term_of(handle); });
}

void HeldStage::collect(Contents& contents) {
  std::vector<Term> live;
  fields_.map_handles(terms_, contents, [&](Term handle) { return live.emplace_back(handle); });
  collections_.keep_only(live);
}

// Many versions of one large collection are small as handles and huge as terms. After a stop there is time
// only for about as much again as the tables hold.
void HeldStage::decode(Contents& contents, const Budget& budget) {
  const std::uint64_t allowed = 2 * collections_.weight() + Poller::grace;
  std::uint64_t late = 0;
  fields_.map_handles(terms_, contents, [&](Term handle) {
    const std::uint64_t before = collections_.work();
    const Term term = collections_.term_of(handle);
    if (budget.must_hurry()) late += std::min(collections_.work() - before, collections_.size(handle));
    if (late > allowed) budget.check();
    return term;
  });
}

CompiledRun HeldStage::run(Contents& contents, Budget& budget,
                           const std::function<CompiledRun()>& run_engine) {
  Contents start = contents;
  std::uint64_t room = collects_often_ ? 1 : tuning::least_room_for_collections;
  CompiledRun run{.reactions = std::vector<ReactionReport>(fields_.reactions.size())};
  const std::uint64_t work_before = collections_.work();
  try {
    for (;;) {
      std::uint64_t rows = contents.counted.size();
      for (const Table& table : contents.tables) rows += table.rows();
      const std::uint64_t in_use = collections_.weight();
      collections_.limit =
          in_use + room + (collects_often_ ? 0 : tuning::room_for_each_in_use * (in_use + rows));
      const CompiledRun before = std::exchange(run, run_engine());
      // The engine starts its searches afresh, so the longer they are, the less often it should be paused.
      if (total(run, &ReactionReport::tried) / tuning::tries_in_quick_firing >=
          total(run, &ReactionReport::fired))
        room *= 2;
      compiled::add_work(run, before);
      if (!run.needs_store || !collections_.is_full()) break;
      collect(contents);
    }
    if (run.failure)
      for (Term& element : run.failure->elements) element = decoded(element);
    decode(contents, budget);
  } catch (const Stopped&) {
    // The last multiset that can be shown in time.
    contents = std::move(start);
    run.stable = run.needs_store = false;
  }
  run.collection_work = collections_.work() - work_before;
  collections_.keep_only({});
  return run;
}

}  // namespace retort

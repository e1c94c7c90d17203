// GAMMA through the public interface.

#include <algorithm>

#include "api/calls/call.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/tables/sorted.hpp"
#include "gamma/load.hpp"
#include "gamma/output/allowance.hpp"
#include "gamma/run.hpp"

namespace retort::api {
namespace {

/// Whether all of it was spelled. After a time limit or a cancellation, only a moment's worth is.
bool spell_multiset(const retort::Program& program, Contents contents, Context& context,
                    std::vector<std::string>& out) {
  const std::uint64_t size = contents.size();
  const bool was_late = context.budget.must_hurry();
  if (was_late) contents = gamma::Allowance().take(std::move(contents));
  context.budget.reserve(std::min(contents.size(), std::uint64_t{1} << 56) * sizeof(std::string));
  Poller poller = was_late ? Poller() : Poller(context.budget);
  SortedContents(std::move(contents), context.workers, poller).visit([&](const Row& row) {
    poller.poll(row.count);
    out.insert(out.end(), row.count, print(program, row.term(program.terms), {}, poller));
  });
  return out.size() == size;
}

}  // namespace

struct Gamma::Loaded {
  gamma::Loaded program;
  Sources sources;  // Kept for the program's spans.
};

Gamma Gamma::load(const File& yaml, const GammaData& data, const Options& options) {
  gamma::LoadOptions loading{.inputs = data.inputs};
  for (const auto& [name, value] : data.parameters)
    loading.settings.push_back(std::string(name).append("=").append(value));
  Call call(options);
  auto program = call.load([&] { return gamma::load(call.source(yaml), loading, call.context); });
  return Gamma(share(Loaded{std::move(program), std::move(call.context.sources)}));
}

GammaResult Gamma::react(const Options& options) const {
  const gamma::Translation& translation = loaded_->program.translation;
  Call call(options);
  GammaResult result;
  MutationCounters counters;
  bool finished = false;
  call.run([&] {
    gamma::Outcome outcome =
        gamma::run(translation, loaded_->program.contents, {.strategy = call.strategy()}, call.context);
    counters = outcome.counters;
    finished = spell_multiset(*translation.program, std::move(outcome.multisets.front()), call.context,
                              result.multiset) &&
               outcome.finished;
  });
  call.report(result, finished, counters);
  return result;
}

}  // namespace retort::api

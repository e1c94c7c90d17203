// GAMMA through the public interface.

#include <algorithm>

#include "api/calls/call.hpp"
#include "engine/program/printer.hpp"
#include "gamma/printing/listing.hpp"
#include "gamma/running/run.hpp"
#include "gamma/translation/load.hpp"

namespace retort::api {
namespace {

/// Spelling more than these would outlast the grace of a time limit or a cancellation.
constexpr std::uint64_t most_elements_when_stopped = 1'000'000;

void spell_multiset(const retort::Program& program, Contents contents, Context& context,
                    std::vector<std::string>& out) {
  const auto is_late = [&] {
    return context.budget.stopped() && context.budget.reason() != StopReason::steps;
  };
  const bool was_late = is_late();
  if (was_late) contents = gamma::some_of(std::move(contents), most_elements_when_stopped);
  context.budget.reserve(std::min(contents.size(), std::uint64_t{1} << 56) * sizeof(std::string));
  SortedContents(std::move(contents), context.workers).visit([&](const Row& row) {
    if (!was_late && is_late()) context.budget.check();
    out.insert(out.end(), row.count, print(program, row.term(program.terms)));
  });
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
  return Gamma(std::make_shared<Loaded>(Loaded{std::move(program), std::move(call.context.sources)}));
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
    spell_multiset(*translation.program, std::move(outcome.multisets.front()), call.context, result.multiset);
    finished = outcome.finished;
  });
  call.report(result, finished, counters);
  return result;
}

}  // namespace retort::api

#include "gamma/running/run.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gamma/running/methods.hpp"
#include "theories/multiset/strategies/strategies.hpp"

namespace retort::gamma {
namespace {

/// For multisets of counted elements, each of which occurs in one place. The order is that of their sorted
/// lists.
void sort_multisets(std::vector<Contents>& multisets) {
  for (Contents& multiset : multisets) std::ranges::sort(multiset.counted, TermLess(), &Counted::element);
  std::ranges::sort(multisets, [](const Contents& one, const Contents& other) {
    const auto is_same = [](const Counted& a, const Counted& b) {
      return a.element == b.element && a.count == b.count;
    };
    const auto [a, b] = std::ranges::mismatch(one.counted, other.counted, is_same);
    if (a == one.counted.end() || b == other.counted.end()) return b != other.counted.end();
    if (a->element != b->element) return TermLess()(a->element, b->element);
    return a->count < b->count ? a + 1 == one.counted.end() : b + 1 != other.counted.end();
  });
}

}  // namespace

Outcome run(const Translation& translation, Contents contents, const RunOptions& options, Context& context) {
  Outcome outcome = options.engine != Engine::automatic
                        ? solve_stages(translation, std::move(contents), options, context)
                    : options.all ? explore_stages(translation, contents, options, context)
                                  : run_stages(translation, std::move(contents), options, context);
  for (Contents& multiset : outcome.multisets) translation.unwrap(multiset);
  if (options.all) sort_multisets(outcome.multisets);
  return outcome;
}

const MutationStrategy& strategy_of(const RunOptions& options) {
  return options.strategy != nullptr ? *options.strategy : default_strategy();
}

void merge_reports(const Stage& stage, std::span<const ReactionReport> reports, Outcome& outcome) {
  for (std::size_t i = 0; i < reports.size(); ++i) {
    ReactionReport& sum = outcome.reactions[stage.origins[i]];
    sum.tried += reports[i].tried;
    sum.fired += reports[i].fired;
    sum.seconds += reports[i].seconds;
    sum.plan.insert(sum.plan.end(), reports[i].plan.begin(), reports[i].plan.end());
    sum.tries_every_pair |= reports[i].tries_every_pair;
  }
}

void report_failure(const Translation& translation, const Stage& stage, const ReactionFailure& failure) {
  const NamedReaction& reaction = translation.reactions[stage.origins[failure.reaction]];
  std::string elements;
  for (const Term element : failure.elements)
    elements += (elements.empty() ? " on " : ", ") + translation.show(element);
  std::vector<Diagnostic> diagnostics{
      {reaction.span,
       fmt::format("the reaction '{}' failed{}: {}", reaction.name, elements, failure.cause.what())}};
  Diagnostic origin = failure.cause.diagnostics().front();
  if (origin.line != 0 &&
      (origin.line != diagnostics.front().line || origin.file != diagnostics.front().file)) {
    origin.severity = Diagnostic::Severity::note;
    origin.message = "it failed in this rule";
    diagnostics.push_back(std::move(origin));
  }
  throw Error(Error::Kind::runtime, std::move(diagnostics));
}

}  // namespace retort::gamma

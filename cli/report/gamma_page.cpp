#include "cli/report/gamma_page.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"

namespace retort::cli {
namespace {

constexpr std::size_t most_moments_shown = 2000;
constexpr std::size_t most_reactions_shown = 16;
constexpr std::size_t most_counts_shown = 24;
constexpr std::size_t most_samples_shown = 1000;
constexpr std::size_t most_multisets_shown = 50;
constexpr std::size_t most_elements_shown = 500;

std::uint64_t rows_in(const Contents& contents) {
  std::uint64_t rows = contents.counted.size();
  for (const Table& table : contents.tables) rows += table.rows();
  for (const Range& range : contents.ranges) rows += range.rows();
  return rows;
}

Counted row_at(const Contents& contents, std::uint64_t row, TermStore& terms) {
  for (const Table& table : contents.tables) {
    if (row < table.rows()) {
      std::vector<Term> cells(table.columns.size());
      std::ranges::transform(table.columns, cells.begin(), [&](const auto& column) { return column[row]; });
      return {Row{table.shape, cells}.term(terms)};
    }
    row -= table.rows();
  }
  for (const Range& range : contents.ranges) {
    if (row < range.rows())
      return {Row{range.shape, std::array{Term::small(range.first + static_cast<std::int64_t>(row))}}.term(
          terms)};
    row -= range.rows();
  }
  return contents.counted[row];
}

/// The sample is taken before sorting, so it costs the same whatever the size.
Json multiset_as_json(const gamma::Translation& translation, const Contents& multiset) {
  std::map<Term, std::uint64_t, TermLess> sample;
  for (const std::uint64_t row : sample_evenly(rows_in(multiset), most_elements_shown)) {
    const auto [element, count] = row_at(multiset, row, translation.program->terms);
    sample[element] += count;
  }
  Json elements = Json::array();
  for (const auto& [element, count] : sample)
    elements.push_back(Json::array({translation.show(element), count}));
  return {{"size", multiset.size()}, {"elements", std::move(elements)}};
}

}  // namespace

std::string describe_runs(const gamma::Outcome& outcome, std::uint64_t steps) {
  const gamma::Statistics& statistics = outcome.statistics.value();
  const std::string reactions = counted(steps, "reaction");
  const double time = statistics.end_time.mean;
  if (statistics.runs == 0) return fmt::format("not stable at time {:.6g}, after {}", time, reactions);
  if (statistics.runs == 1 && outcome.finished)
    return fmt::format("{} time {:.6g}, after {}", statistics.stable_runs == 1 ? "stable at" : "reached",
                       time, reactions);
  const std::string runs = fmt::format("{}{} and {}", counted(statistics.runs, "run"),
                                       outcome.finished ? "" : " ended,", reactions);
  if (statistics.stable_runs == 0) return fmt::format("{}, up to time {:.6g}", runs, time);
  if (statistics.stable_runs < statistics.runs)
    return fmt::format("{}; {} became stable in time", runs, statistics.stable_runs);
  return fmt::format("{}; stable at a mean time of {:.6g}", runs, time);
}

GammaPage::GammaPage(Invocation& invocation, gamma::RunOptions& options)
    : invocation_(invocation), page_(invocation) {
  if (!page_.is_wanted()) return;
  options.sampling.every = options.sampling.every.value_or(0);
  options.observer = [this](const gamma::Snapshot& now) {
    moments_.push_back({now.steps, now.seconds, now.size, {now.fired.begin(), now.fired.end()}});
  };
}

void GammaPage::write(const gamma::Translation& translation, const gamma::Outcome& outcome) {
  if (!page_.is_wanted()) return;
  const bool is_all = invocation_.arguments.has("--all");
  std::string summary = is_all             ? counted(outcome.multisets.size(), "stable multiset")
                        : outcome.finished ? "stable"
                                           : "not stable";
  if (!moments_.empty()) summary += " after " + counted(moments_.back().steps, "reaction");
  if (outcome.statistics) summary = describe_runs(outcome, invocation_.context.budget.steps());
  if (!outcome.finished)
    summary += fmt::format("; stopped by {}", describe(invocation_.context.budget.reason()));
  page_.write(
      Page::Kind::gamma, translation.name, summary,
      {{"history", outcome.statistics ? Json() : history(translation)},
       {"watched", outcome.statistics ? watched_counts(*outcome.statistics) : Json()},
       {"results", invocation_.arguments.has("--runs") ? Json() : results(translation, outcome)},
       {"all", is_all},
       {"finished", outcome.finished && (!outcome.statistics || outcome.statistics->stable_runs > 0)}});
}

Json GammaPage::history(const gamma::Translation& translation) {
  if (moments_.empty()) {
    page_.note("Charts follow one run of the reactions, which --all and --engine do not make.");
    return nullptr;
  }
  const Moment& last = moments_.back();
  std::vector<std::size_t> reactions(last.fired.size());
  std::iota(reactions.begin(), reactions.end(), 0);
  if (reactions.size() > most_reactions_shown) {
    page_.note(fmt::format("Of the {} reactions, the {} that fired most are shown.", reactions.size(),
                           most_reactions_shown));
    std::ranges::stable_sort(reactions, std::greater(), [&](std::size_t one) { return last.fired[one]; });
    reactions.resize(most_reactions_shown);
  }
  Json history{{"reactions", Json::array()}, {"moments", Json::array()}};
  for (const std::size_t reaction : reactions)
    history["reactions"].push_back(abridged(translation.reactions[reaction].name));
  for (const std::uint64_t index : sample_evenly(moments_.size(), most_moments_shown)) {
    const Moment& moment = moments_[index];
    Json fired = Json::array();
    for (const std::size_t reaction : reactions) fired.push_back(moment.fired[reaction]);
    history["moments"].push_back({{"steps", moment.steps},
                                  {"seconds", moment.seconds - moments_.front().seconds},
                                  {"size", moment.size},
                                  {"fired", std::move(fired)}});
  }
  if (const std::size_t shown = history["moments"].size(); shown <= last.steps)
    page_.note(fmt::format("The charts are drawn from a sample of {} moments of the run.", shown));
  return history;
}

Json GammaPage::watched_counts(const gamma::Statistics& statistics) {
  const std::size_t names = statistics.names.size();
  const std::vector<std::uint64_t> rows = sample_evenly(statistics.times.size(), most_samples_shown);
  if (rows.size() < statistics.times.size())
    page_.note(
        fmt::format("The charts are drawn from {} of the {} samples.", rows.size(), statistics.times.size()));
  std::vector<std::size_t> shown(names);
  std::iota(shown.begin(), shown.end(), 0);
  if (names > most_counts_shown) {
    page_.note(fmt::format("Of the {} watched counts, the {} that rose highest are shown.", names,
                           most_counts_shown));
    std::vector<double> peaks(names);
    for (std::size_t i = 0; i < statistics.series.size(); ++i)
      peaks[i % names] = std::max(peaks[i % names], statistics.series[i].mean);
    std::ranges::stable_sort(shown, std::greater(), [&](std::size_t name) { return peaks[name]; });
    shown.resize(most_counts_shown);
  }
  Json watched{{"runs", statistics.runs}, {"times", Json::array()}, {"counts", Json::array()}};
  for (const std::uint64_t row : rows) watched["times"].push_back(statistics.times[row]);
  const auto pair = [](const gamma::Statistics::Estimate& one) {
    return Json::array({one.mean, one.deviation});
  };
  for (const std::size_t name : shown) {
    Json samples = Json::array();
    for (const std::uint64_t row : rows) samples.push_back(pair(statistics.series[row * names + name]));
    watched["counts"].push_back({{"name", abridged(statistics.names[name])},
                                 {"end", pair(statistics.at_end[name])},
                                 {"samples", std::move(samples)}});
  }
  return watched;
}

Json GammaPage::results(const gamma::Translation& translation, const gamma::Outcome& outcome) {
  const std::vector<Contents>& multisets = outcome.multisets;
  if (multisets.size() > most_multisets_shown)
    page_.note(
        fmt::format("This is a sample of {} of the {} multisets.", most_multisets_shown, multisets.size()));
  Json results = Json::array();
  bool is_sampled = false;
  for (const std::uint64_t index : sample_evenly(multisets.size(), most_multisets_shown)) {
    results.push_back(multiset_as_json(translation, multisets[index]));
    is_sampled = is_sampled || rows_in(multisets[index]) > most_elements_shown;
  }
  if (is_sampled)
    page_.note(fmt::format("The result is too large to list, and is shown as a sample of {} elements.",
                           most_elements_shown));
  return results;
}

}  // namespace retort::cli

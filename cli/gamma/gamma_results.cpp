#include "cli/gamma/gamma_results.hpp"

#include <utility>

#include <fmt/core.h>

#include "engine/source/width.hpp"
#include "gamma/data/csv.hpp"
#include "gamma/printing/listing.hpp"

namespace retort::cli {
namespace {

/// After a time limit or Ctrl-C, no more elements are printed than take a moment.
constexpr std::uint64_t most_elements_after_stop = 1'000'000;

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string summarise(const gamma::Outcome& outcome, const Invocation& invocation) {
  if (invocation.arguments.has("--all")) {
    const std::size_t found = outcome.multisets.size();
    const char* verdict = found > 1           ? ": the result depends on the order of reactions"
                          : !outcome.finished ? " so far"
                          : found == 1        ? ": every order of reactions that ends gives the same result"
                                              : ": no order of reactions ends";
    return counted(found, "stable multiset") +
           (outcome.states ? " among " + counted(*outcome.states, "state") : "") + verdict;
  }
  const std::string size = counted(outcome.multisets.front().size(), "element");
  if (invocation.arguments.text("--engine").value_or("auto") != "auto")
    return outcome.finished ? "stable: " + size : "not stable: this engine can show only the first multiset";
  return fmt::format("{} after {}{}: {}", outcome.finished ? "stable" : "not stable",
                     counted(invocation.context.budget.steps(), "reaction"),
                     outcome.rounds ? " in " + counted(*outcome.rounds, "round") : "", size);
}

class MultisetWriter {
 public:
  MultisetWriter(const Program& program, Invocation& invocation, bool is_finished)
      : program_(program),
        invocation_(invocation),
        budget_(invocation.context.budget),
        is_finished_(is_finished) {
    if (!is_finished && budget_.reason() != StopReason::steps) allowance_ = most_elements_after_stop;
  }

  /// Every multiset that is begun is closed, also if a limit comes meanwhile.
  void write(std::vector<Contents> multisets) {
    const bool all = invocation_.arguments.has("--all");
    const bool json = invocation_.wants_json();
    if (json) invocation_.stream_member(all ? "results" : "multiset");
    if (json) invocation_.write("[");
    std::size_t written = 0;
    for (Contents& multiset : multisets) {
      if (all && (is_cut_ || multiset.size() > allowance_)) {
        omitted_ += multiset.size();
        continue;
      }
      if (all) invocation_.write(!json ? "{[" : written++ == 0 ? "[" : ",[");
      write_one(std::move(multiset), json  ? gamma::Listing::json
                                     : all ? gamma::Listing::commas
                                           : gamma::Listing::lines);
      if (all) invocation_.write(json ? "]" : is_cut_ ? ", ...\n" : "]}\n");
    }
    if (json) invocation_.write("],");
  }

  bool is_cut() const { return is_cut_; }
  std::uint64_t omitted() const { return omitted_; }

 private:
  void write_one(Contents multiset, gamma::Listing listing) {
    const std::uint64_t shown = std::min(multiset.size(), allowance_);
    omitted_ += multiset.size() - shown;
    allowance_ -= shown;
    Workers& workers = invocation_.context.workers;
    const SortedContents sorted(gamma::some_of(std::move(multiset), shown), workers);
    bool has_begun = false;
    const auto write = [&](std::string_view text) {
      if (std::exchange(has_begun, true) && is_finished_) budget_.check();
      invocation_.write(text);
    };
    try {
      if (invocation_.arguments.choice("--format", {"text", "csv"}) == "csv") {
        const bool is_shown = invocation_.output.is_terminal();
        data::write_csv(program_, sorted, workers, [&](std::string_view text) {
          is_shown ? write(printable(text, U"\n\t")) : write(text);
        });
      } else {
        gamma::list_elements(program_, sorted, listing, workers, write);
      }
    } catch (const Stopped&) {
      is_cut_ = true;
    }
  }

  const Program& program_;
  Invocation& invocation_;
  Budget& budget_;
  bool is_finished_;
  std::uint64_t allowance_ = UINT64_MAX;
  std::uint64_t omitted_ = 0;
  bool is_cut_ = false;
};

}  // namespace

std::string describe_firing(const gamma::Translation& translation, const gamma::Firing& firing,
                            std::uint64_t step) {
  const auto list = [&](std::span<const Term> elements) {
    std::string text;
    for (const Term element : elements) text += (text.empty() ? "" : ", ") + translation.show(element);
    return text.empty() ? "nothing" : text;
  };
  return fmt::format("{}{}. {}: {} -> {}{}", firing.round > 0 ? fmt::format("round {}, ", firing.round) : "",
                     step, translation.reactions[firing.reaction].name, list(firing.replaced),
                     list(firing.products), firing.kept.empty() ? "" : "; keeping " + list(firing.kept));
}

void report_plans(const gamma::Translation& translation, const gamma::Outcome& outcome,
                  Invocation& invocation) {
  for (std::size_t i = 0; i < outcome.reactions.size(); ++i) {
    const auto& [name, span, types] = translation.reactions[i];
    const ReactionReport& report = outcome.reactions[i];
    invocation.json["explain"][name] = {{"plan", report.plan}, {"tries_every_pair", report.tries_every_pair}};
    invocation.say(name + ":");
    for (const std::string& line : report.plan) invocation.say("  " + line);
    if (report.tries_every_pair)
      invocation.report(
          {span,
           fmt::format(
               "the reaction '{}' may have to try every pair of elements, as no index finds a partner", name),
           Diagnostic::Severity::warning});
  }
}

void report_counters(const gamma::Translation& translation, const gamma::Outcome& outcome,
                     Invocation& invocation) {
  Json& stats = invocation.stats;
  stats["engine"] = outcome.engine;
  if (outcome.rounds) stats["rounds"] = *outcome.rounds;
  if (outcome.states) stats["states"] = *outcome.states;
  if (outcome.engine != "compiled") invocation.count(outcome.counters);
  double seconds = 0;
  for (const ReactionReport& report : outcome.reactions) seconds += report.seconds;
  for (std::size_t i = 0; i < outcome.reactions.size(); ++i) {
    const ReactionReport& report = outcome.reactions[i];
    stats["reactions"][translation.reactions[i].name] = {
        {"tried", report.tried},
        {"fired", report.fired},
        {"seconds", report.seconds},
        {"share", seconds > 0 ? report.seconds / seconds : 0.0}};
  }
}

ExitCode report_multisets(const Program& program, gamma::Outcome outcome, Invocation& invocation) {
  const auto conclude = [&invocation, summary = summarise(outcome, invocation), finished = outcome.finished] {
    invocation.say(summary);
    return finished ? ExitCode::result : invocation.report_stop();
  };
  invocation.json["status"] = outcome.finished ? "stable" : "limit";
  invocation.context.budget.enter_phase("writing", "reactions");
  // On a terminal, a summary in the middle of the JSON would cut its line in two.
  ExitCode code = invocation.wants_json() ? conclude() : ExitCode::result;
  MultisetWriter writer(program, invocation, outcome.finished);
  writer.write(std::move(outcome.multisets));
  if (!invocation.wants_json()) code = conclude();

  if (writer.omitted() > 0) {
    invocation.say(counted(writer.omitted(), "element") + " not printed, so as to stop at once");
    invocation.json["omitted"] = writer.omitted();
  }
  if (!writer.is_cut()) return code;
  invocation.say("the result was cut short as it was being written");
  invocation.json["status"] = "limit";
  return invocation.report_stop();
}

}  // namespace retort::cli

#include "cli/gamma/gamma_results.hpp"

#include <utility>

#include <fmt/format.h>

#include "cli/gamma/multiset_writer.hpp"
#include "cli/report/gamma_page.hpp"
#include "engine/base/source/wording.hpp"

namespace retort::cli {
namespace {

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
  if (outcome.statistics) return describe_runs(outcome, invocation.context.budget.steps()) + ": " + size;
  if (invocation.arguments.text("--engine").value_or("auto") != "auto")
    return outcome.finished ? "stable: " + size : "not stable: this engine can show only the first multiset";
  return fmt::format("{} after {}{}: {}", outcome.finished ? "stable" : "not stable",
                     counted(invocation.context.budget.steps(), "reaction"),
                     outcome.rounds ? " in " + counted(*outcome.rounds, "round") : "", size);
}

/// Printing a billion copies takes minutes, and is seldom what was meant.
void hint_at_counts(const std::vector<Contents>& multisets, Invocation& invocation) {
  constexpr std::uint64_t many_copies = 1'000'000;
  if (invocation.arguments.has("--counts")) return;
  std::uint64_t repeats = 0;
  for (const Contents& multiset : multisets)
    for (const Counted& copies : multiset.counted)
      repeats = add_counts(repeats, std::max<std::uint64_t>(copies.count, 1) - 1);
  if (repeats >= many_copies)
    invocation.say(fmt::format(
        "note: {} elements of the result are repeats; --counts prints each different element once", repeats));
}

}  // namespace

std::string describe_firing(const gamma::Translation& translation, const Firing& firing, std::uint64_t step) {
  const auto list = [&](std::span<const Counted> elements) {
    std::string text;
    for (const auto& [element, count] : elements)
      text += (text.empty() ? "" : ", ") + (count == 1 ? "" : fmt::format("{} of ", count)) +
              translation.show(element);
    return text.empty() ? "nothing" : text;
  };
  const std::string when = firing.time        ? fmt::format("time {:.6g}, ", *firing.time)
                           : firing.round > 0 ? fmt::format("round {}, ", firing.round)
                                              : "";
  return fmt::format("{}{}. {}: {} -> {}{}", when, step, translation.reactions[firing.reaction].name,
                     list(firing.replaced), list(firing.products),
                     firing.kept.empty() ? "" : "; keeping " + list(firing.kept));
}

std::string describe_long_scan(const gamma::Translation& translation, std::size_t reaction,
                               std::uint64_t tried) {
  std::string digits = std::to_string(tried);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return fmt::format(
      "the reaction '{}' has tried {} elements, and few of them react; --explain shows where no index "
      "finds a partner",
      translation.reactions[reaction].name, digits);
}

const char* status_of(const gamma::Outcome& outcome) {
  if (!outcome.finished) return "limit";
  return outcome.statistics && outcome.statistics->stable_runs < outcome.statistics->runs ? "until"
                                                                                          : "stable";
}

void report_plans(const gamma::Translation& translation, const gamma::Outcome& outcome,
                  Invocation& invocation) {
  for (std::size_t i = 0; i < outcome.reactions.size(); ++i) {
    const auto& [name, span, types] = translation.reactions[i];
    const ReactionReport& report = outcome.reactions[i];
    add_member(invocation.json["explain"], name,
               {{"plan", report.plan}, {"tries_every_pair", report.tries_every_pair}});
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
    add_member(stats["reactions"], translation.reactions[i].name,
               {{"tried", report.tried},
                {"fired", report.fired},
                {"seconds", report.seconds},
                {"share", seconds > 0 ? report.seconds / seconds : 0.0}});
  }
}

ExitCode report_multisets(const Program& program, gamma::Outcome outcome, const ResultFormat& format,
                          Invocation& invocation) {
  const auto conclude = [&invocation, summary = summarise(outcome, invocation), finished = outcome.finished] {
    invocation.say(summary);
    return finished ? ExitCode::result : invocation.report_stop();
  };
  invocation.json["status"] = status_of(outcome);
  // On a terminal, a summary in the middle of the JSON would cut its line in two.
  ExitCode code = invocation.wants_json() ? conclude() : ExitCode::result;
  const bool has_multiset = !outcome.multisets.empty();
  hint_at_counts(outcome.multisets, invocation);
  WrittenMultisets written = write_multisets(program, std::move(outcome.multisets), format, invocation);
  if (!invocation.wants_json()) code = conclude();

  if (written.omitted > 0) {
    invocation.say(counted(written.omitted, "element") + " not printed, so as to stop at once");
    invocation.json["omitted"] = written.omitted;
  }
  if (written.failure) {
    for (const Diagnostic& diagnostic : written.failure->diagnostics()) invocation.report(diagnostic);
    invocation.json["status"] = "error";
    invocation.json["errors"] = errors_as_json(written.failure->diagnostics());
    return ExitCode::program_failed;
  }
  // A limit may come between the last reaction and the first element that is printed.
  if (outcome.finished && written.omitted > 0 && written.cut_by == StopReason::none)
    written.cut_by = invocation.context.budget.reason();
  if (written.cut_by == StopReason::none) {
    if (has_multiset && written.omitted == 0) invocation.keep_result();
    return code;
  }
  invocation.say(
      fmt::format("the result was cut short by {} as it was being written", describe(written.cut_by)));
  invocation.json["status"] = "limit";
  invocation.json["stopped_by"] = describe(written.cut_by);
  return written.cut_by == StopReason::interrupt ? ExitCode::interrupted : ExitCode::limit;
}

}  // namespace retort::cli

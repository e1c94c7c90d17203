// `retort bench`: compares mutation strategies, engines, schedules and thread counts on the user's files.

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "bench/study/grid/run.hpp"
#include "bench/study/results/wording.hpp"
#include "cli/bench/grid_options.hpp"
#include "cli/bench/study_json.hpp"
#include "cli/options/commands.hpp"
#include "cli/report/bench_page.hpp"
#include "cli/shell/failure.hpp"
#include "engine/base/source/width.hpp"
#include "engine/base/source/wording.hpp"

namespace retort::cli {
namespace {

std::string progress_bar(const measuring::Cell& cell, std::size_t done, std::size_t total) {
  constexpr std::size_t width = 20;
  return fmt::format("[{:<{}}] {}/{} {}", std::string(width * done / total, '#'), width, done + 1, total,
                     printable(describe(cell)));
}

/// Many cells load the same file, and each of its warnings and failures is shown once.
class Complaints {
 public:
  explicit Complaints(Invocation& invocation) : invocation_(invocation) {}

  bool show(const Diagnostic& diagnostic) {
    const bool is_new = shown_.insert(diagnostic.render()).second;
    if (is_new) invocation_.report(diagnostic);
    return is_new;
  }

  void show_failure(const Error& error) {
    code_ = exit_code_of(error);
    for (const Diagnostic& diagnostic : error.diagnostics())
      if (show(diagnostic)) errors_.push_back(diagnostic);
  }

  std::optional<ExitCode> code() const { return code_; }
  Json errors() const { return errors_as_json(errors_); }

 private:
  Invocation& invocation_;
  std::set<std::string> shown_;
  std::vector<Diagnostic> errors_;
  std::optional<ExitCode> code_;
};

measuring::Study study_grid(const measuring::Grid& grid, Invocation& invocation, Complaints& complaints) {
  invocation.progress.show("checking the files");
  return run_study(
      grid, {.strategies = built_in_strategies(),
             .limits = invocation.limits,
             .seed = invocation.context.seed,
             .interruption = invocation.context.budget,
             .on_cell = [&](const auto&... where) { invocation.progress.show(progress_bar(where...)); },
             .on_warning = [&](const Diagnostic& warning) { complaints.show(warning); },
             .on_failure = [&](const Error& error) { complaints.show_failure(error); }});
}

std::size_t count_cells(const measuring::Study& study, measuring::Status status) {
  return std::ranges::count(study.measurements, status, &measuring::Measurement::status);
}

std::string summarise_study(const measuring::Study& study) {
  const std::size_t finished = count_cells(study, measuring::Status::ok);
  const std::size_t failed = count_cells(study, measuring::Status::error);
  const std::size_t limited = study.measurements.size() - finished - failed;
  std::string text = counted(finished, "cell") + " measured";
  if (limited > 0) text += fmt::format(", {} stopped by a limit", limited);
  if (failed > 0) text += fmt::format(", {} failed", failed);
  if (!study.disagreements.empty()) return text + "; THE RESULTS DISAGREE";
  return finished > 1 ? text + "; no result contradicts another" : text;
}

std::pair<const char*, ExitCode> verdict_on(const measuring::Study& study, const Complaints& complaints) {
  if (study.interrupted) return {"limit", ExitCode::interrupted};
  if (complaints.code()) return {"error", *complaints.code()};
  if (!study.disagreements.empty()) return {"disagreed", ExitCode::no};
  if (count_cells(study, measuring::Status::ok) == 0) return {"limit", ExitCode::limit};
  return {"ok", ExitCode::result};
}

ExitCode run_bench(Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  const bool is_csv = arguments.choice<Format>("--format", format_names) == Format::csv;
  if (is_csv) arguments.exclude("--format", "--json");
  const measuring::Grid grid = grid_of(arguments);
  Page page(invocation);
  Complaints complaints(invocation);
  const measuring::Study study = study_grid(grid, invocation, complaints);
  invocation.progress.end();

  const auto [status, code] = verdict_on(study, complaints);
  invocation.json["status"] = status;
  invocation.json.update(study_as_json(study));
  if (complaints.code()) invocation.json["errors"] = complaints.errors();
  if (study.interrupted) invocation.json["stopped_by"] = describe(StopReason::interrupt);
  invocation.stats["cells"] = study.measurements.size();
  if (!invocation.wants_json()) invocation.write(is_csv ? as_csv(study) : as_table(study));
  if (!study.measurements.empty()) invocation.keep_result();
  for (const std::string& note : study.notes) invocation.say("note: " + note);
  for (const std::string& disagreement : study.disagreements) invocation.say("error: " + disagreement);
  const std::string summary = summarise_study(study) + (study.interrupted ? "; stopped by an interrupt" : "");
  invocation.say(summary);
  if (page.is_wanted()) write_bench_page(page, summary, invocation.json);
  return code;
}

}  // namespace

Command bench_command() {
  std::vector<Option> options = grid_options();
  options.push_back(format_option());
  options.push_back(report_option("charts and the table"));
  return {.name = "bench",
          .summary = "Compare mutation strategies on planning, GAMMA or ACRWL files",
          .example = "retort bench configs/gamma/primes.yaml --set n=100,200,400",
          .operands = "FILE...",
          .most_operands = SIZE_MAX,
          .options = std::move(options),
          .run = run_bench,
          .limits_each_run = true};
}

}  // namespace retort::cli

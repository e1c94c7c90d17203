#include "cli/shell/invocation.hpp"

#include <utility>

#include <fmt/format.h>
#include <unistd.h>

#include "cli/shell/failure.hpp"
#include "engine/base/limits/memory.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::cli {
namespace {

void print_stats(const Json& stats, const std::string& indent) {
  for (const auto& [name, value] : stats.items()) {
    if (value.is_structured()) {
      print_message(fmt::format("{}{}\n", indent, name));
      print_stats(value, indent + "  ");
      continue;
    }
    const std::string shown = value.is_number_float() ? fmt::format("{:.4g}", value.get<double>())
                              : value.is_string()     ? value.get<std::string>()
                                                      : dump(value);
    print_message(fmt::format("{:<24} {}\n", indent + name, shown));
  }
}

}  // namespace

Invocation::Invocation(const Command& command, Arguments given)
    : arguments(std::move(given)),
      outputs(command, arguments),
      limits{arguments.seconds("--timeout"), arguments.count("--max-steps"), arguments.bytes("--max-memory"),
             &outputs},
      context(command.limits_each_run ? no_limits : limits,
              command.limits_each_run ? 0 : arguments.count("--threads", 1, most_threads).value_or(0),
              arguments.count("--seed").value_or(0)),
      interrupt_(context.budget) {
  if (command.limits_each_run) return;
  progress.follow(context.budget);
  watchdog_.emplace(context.budget, interrupt_, outputs, [this] { abandon(); });
}

const MutationStrategy& Invocation::strategy() const {
  return built_in_strategies().find(arguments.text("--mutation").value_or("indexed"));
}

void Invocation::write(std::string_view text) {
  const std::scoped_lock lock(reporting_);
  progress.clear();
  output.write(text);
}

void Invocation::begin_list(const std::string& key) {
  lists_.try_emplace(key);
}

void Invocation::add_to_list(const std::string& key, std::string_view dumped_item) {
  const std::scoped_lock lock(reporting_);
  lists_.at(key).add(dumped_item);
}

void Invocation::stream_member(const std::string& key) {
  json.erase(key);
  open_json();
  write(dump(key) + ':');
}

void Invocation::open_json() {
  if (!std::exchange(is_json_open_, true)) write("{");
}

void Invocation::say(std::string_view line) {
  const std::scoped_lock lock(reporting_);
  report_warnings();
  if (!output.is_draft()) output.flush();
  print_message(std::string(line) + '\n');
}

void Invocation::report(const Diagnostic& diagnostic) {
  report_warnings();
  print_message(diagnostic.render());
}

void Invocation::report_warnings() {
  const std::scoped_lock lock(reporting_);
  progress.clear();
  if (is_abandoned_) return;  // The work may still be adding some.
  for (const Diagnostic& warning : context.diagnostics.take_warnings()) print_message(warning.render());
}

ExitCode Invocation::report_stop(ExitCode otherwise) {
  const StopReason reason = context.budget.reason();
  say(fmt::format("stopped by {}", describe(reason)));
  json["stopped_by"] = describe(reason);
  return reason == StopReason::interrupt ? ExitCode::interrupted : otherwise;
}

void Invocation::count(const MutationCounters& counters) {
  stats["mutations"] = counters.mutations;
  stats["matches"] = counters.matches;
  stats["duplicates"] = counters.duplicates;
}

void Invocation::finish(ExitCode code) {
  progress.end();
  report_warnings();
  stats["steps"] = context.budget.steps();
  stats["threads"] = context.workers.count();
  stats["seconds"] = context.budget.seconds();
  stats["peak_memory"] = peak_memory();
  if (wants_json()) {
    json["stats"] = stats;
    open_json();
    for (const auto& [key, list] : lists_) {
      stream_member(key);
      list.write_to(output);
      output.write(",");
    }
    output.write(std::string_view(dump(json)).substr(1));
    output.write("\n");
  }
  if (may_commit(code)) output.commit();
  report_unwritten();
  if (arguments.has("--stats")) print_stats(stats, "");
}

// After bad usage, which has no place in a file, nothing is touched: the path of `-o` may be the very
// mistake.
ExitCode Invocation::fail(const Error& error) {
  progress.end();
  report_warnings();
  const ExitCode code = exit_code_of(error);
  const bool is_bad_usage = code == ExitCode::bad_input && error.diagnostics().front().file.empty();
  if (is_bad_usage) return report_failure(error, wants_json());
  if (wants_json() && !output.is_standard() && may_commit(code)) {
    output.start_over();
    output.write(failure_as_json(error));
    output.commit();
  }
  report_failure(error, wants_json());
  if (code != ExitCode::bad_input || wants_json()) report_unwritten();
  return code;
}

bool Invocation::may_commit(ExitCode code) const {
  if (!output.is_draft()) return true;
  const bool has_result = code == ExitCode::result || keeps_result_;
  const bool has_read_all = has_result || code == ExitCode::no || context.budget.steps() > 0;
  return (has_result || wants_json()) && !outputs.result_may_be_input(has_read_all);
}

void Invocation::report_unwritten() {
  for (const std::string& line : outputs.describe_unwritten()) print_message(line + '\n');
}

void Invocation::abandon() {
  if (!reporting_.try_lock()) return;
  is_abandoned_ = true;
  try {
    json["status"] = "limit";
    const ExitCode code = report_stop();
    finish(code);
    _exit(static_cast<int>(code));
  } catch (const Error& error) {
    _exit(static_cast<int>(report_failure(error, wants_json())));
  }
}

}  // namespace retort::cli

#include "cli/shell/invocation.hpp"

#include <utility>

#include <fmt/core.h>

#include "theories/multiset/strategies/strategies.hpp"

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

Limits limits_of(const Arguments& arguments) {
  return {arguments.seconds("--timeout"), arguments.count("--max-steps"), arguments.bytes("--max-memory")};
}

std::string dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Invocation::Invocation(Arguments given, bool limits_each_run)
    : arguments(std::move(given)),
      context(limits_each_run ? Limits() : limits_of(arguments),
              limits_each_run ? 0 : arguments.count("--threads", 1, most_threads).value_or(0),
              arguments.count("--seed").value_or(0)),
      output(arguments.text("--output")),
      progress(context.budget),
      interrupt_(context.budget) {}

const MutationStrategy& Invocation::strategy() const {
  static const StrategyRegistry strategies;
  return strategies.find(arguments.text("--mutation").value_or("indexed"));
}

void Invocation::write(std::string_view text) {
  progress.clear();
  output.write(text);
}

void Invocation::stream_member(std::string_view key) {
  open_json();
  write(dump(key) + ':');
}

void Invocation::open_json() {
  if (!std::exchange(is_json_open_, true)) write("{");
}

void Invocation::say(std::string_view line) {
  report_warnings();
  if (output.is_standard()) output.flush();
  print_message(std::string(line) + '\n');
}

void Invocation::report(const Diagnostic& diagnostic) {
  report_warnings();
  print_message(diagnostic.render());
}

void Invocation::report_warnings() {
  progress.clear();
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

void Invocation::finish() {
  progress.end();
  report_warnings();
  stats["steps"] = context.budget.steps();
  stats["threads"] = context.workers.count();
  stats["seconds"] = context.budget.seconds();
  stats["peak_memory"] = peak_memory();
  if (wants_json()) {
    json["stats"] = stats;
    open_json();
    if (stream_json) stream_json(output);
    output.write(std::string_view(dump(json)).substr(1));
    output.write("\n");
  }
  output.commit();
  if (arguments.has("--stats")) print_stats(stats, "");
}

}  // namespace retort::cli

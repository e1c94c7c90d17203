// One run of a command: its arguments, its context, and the ways in which it reports.
#pragma once

#include <functional>
#include <string_view>

#include <nlohmann/json.hpp>

#include "cli/shell/arguments.hpp"
#include "cli/shell/command.hpp"
#include "cli/shell/output.hpp"
#include "cli/shell/terminal.hpp"
#include "engine/limits/context.hpp"
#include "engine/solving/strategy.hpp"

namespace retort::cli {

using Json = nlohmann::ordered_json;

/// A command writes its result as text through `write`, or with `--json` fills `json`. Then it returns its
/// exit code, and `finish` adds the stats, prints the object and commits the file. It lets `Error` and
/// `Stopped` pass: `main` reports them.
class Invocation {
 public:
  explicit Invocation(Arguments given, bool limits_each_run = false);

  bool wants_json() const { return arguments.has("--json"); }
  /// The strategy that `--mutation` names.
  const MutationStrategy& strategy() const;

  /// Part of the result.
  void write(std::string_view text);
  /// Begins a member of the JSON object that is too large to hold in `json`. `write` its value and a comma.
  void stream_member(std::string_view key);
  /// A line for standard error: a summary, a step of a trace. Warnings that are due come first.
  void say(std::string_view line);
  void report(const Diagnostic& diagnostic);
  void report_warnings();
  /// Says which limit stopped the job, and gives the exit code: 130 after Ctrl-C, else `otherwise`.
  ExitCode report_stop(ExitCode otherwise = ExitCode::limit);
  void count(const MutationCounters& counters);

  void finish();

  const Arguments arguments;
  Context context;
  Output output;
  Progress progress;
  Json json = Json::object();
  /// Counters and times: part of the JSON, and printed for `--stats`.
  Json stats = Json::object();
  /// Members too large to hold in `json`. If set, it is called to write `"key": value,` for each.
  std::function<void(Output&)> stream_json;

 private:
  void open_json();

  InterruptGuard interrupt_;
  bool is_json_open_ = false;
};

Limits limits_of(const Arguments& arguments);

/// The JSON as one line. Bytes that are not UTF-8 become U+FFFD.
std::string dump(const Json& json);

}  // namespace retort::cli

// One run of a command: its arguments, its context, and the ways in which it reports.
#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "cli/options/arguments.hpp"
#include "cli/options/command.hpp"
#include "cli/output/outputs.hpp"
#include "cli/shell/json.hpp"
#include "cli/shell/terminal.hpp"
#include "cli/shell/watchdog.hpp"
#include "engine/base/context.hpp"
#include "engine/language/solving/engine.hpp"
#include "engine/language/solving/strategy.hpp"

namespace retort::cli {

/// A command writes its result as text through `write`, or with `--json` fills `json`. Then it returns its
/// exit code, and `finish` adds the stats, prints the object and commits the file. It lets `Error` and
/// `Stopped` pass: `main` reports them.
class Invocation {
 public:
  Invocation(const Command& command, Arguments given);

  bool wants_json() const { return arguments.has("--json"); }
  /// The strategy that `--mutation` names.
  const MutationStrategy& strategy() const;
  /// The one that `--engine` names.
  Engine engine() const { return arguments.choice<Engine>("--engine", engine_names); }

  /// Runs work that leaves `json` and `stats` alone, and has nothing to add when it is stopped, such as
  /// reading a file. If it is then slow to return, the command is finished and the process ended without it.
  template <typename Work>
  auto abandonably(const Work& work) {
    const Watchdog::Permit permit(watchdog_.value());
    return work();
  }

  /// Part of the result.
  void write(std::string_view text);
  /// Text replaces the file of `-o` after exit code 0. This says that it should after any other too.
  void keep_result() { keeps_result_ = true; }
  /// An array of the JSON object, for items that are found one by one. It is written by `finish`, so an error
  /// can still take the object's place.
  void begin_list(const std::string& key);
  void add_to_list(const std::string& key, std::string_view dumped_item);
  /// Begins a member of the JSON object that is too large to keep as text. `write` its value and a comma.
  /// Both kinds of member replace one of the same key in `json`.
  void stream_member(const std::string& key);
  /// A line for standard error: a summary, a step of a trace. Warnings that are due come first.
  void say(std::string_view line);
  void report(const Diagnostic& diagnostic);
  void report_warnings();
  /// Says which limit stopped the job, and gives the exit code: 130 after Ctrl-C, else `otherwise`.
  ExitCode report_stop(ExitCode otherwise = ExitCode::limit);
  void count(const MutationCounters& counters);

  void finish(ExitCode code);
  /// Ends the command with the error, in place of `finish`.
  ExitCode fail(const Error& error);

  Arguments arguments;  ///< Only `:set` at the prompt changes them.
  Outputs outputs;
  Output& output = outputs.result();
  const Limits limits;
  Context context;
  Progress progress;
  Json json = Json::object();
  /// Counters and times: part of the JSON, and printed for `--stats`.
  Json stats = Json::object();

 private:
  void open_json();
  bool may_commit(ExitCode code) const;
  void report_unwritten();
  void abandon();

  InterruptGuard interrupt_;
  std::recursive_mutex reporting_;  // The watchdog reports too, if it abandons the work.
  std::map<std::string, JsonList> lists_;
  bool is_json_open_ = false;
  bool keeps_result_ = false;
  bool is_abandoned_ = false;
  std::optional<Watchdog> watchdog_;
};

}  // namespace retort::cli

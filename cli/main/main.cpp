// Runs one command, and turns whatever ends it into a message and an exit code.

#include <algorithm>
#include <csignal>
#include <new>

#include "cli/installed/examples.hpp"
#include "cli/main/commands.hpp"
#include "cli/parsing/command_line.hpp"
#include "cli/shell/invocation.hpp"

namespace retort::cli {
namespace {

ExitCode run_until_stopped(const Command& command, Invocation& invocation) {
  try {
    return command.run(invocation);
  } catch (const Stopped& stopped) {
    invocation.context.budget.stop(stopped.reason);
  } catch (const std::bad_alloc&) {
    invocation.context.budget.stop(StopReason::memory);
  } catch (const Error&) {
    invocation.report_warnings();
    throw;
  }
  invocation.stream_json = nullptr;
  invocation.json["status"] = "limit";
  return invocation.report_stop();
}

ExitCode run(std::span<const std::string> words) {
  const std::vector<Command> commands = all_commands();
  CommandLine line = parse_command_line(commands, words);
  if (line.command == nullptr) {
    Output output;
    output.write(line.text);
    output.commit();
    return ExitCode::result;
  }
  find_shipped_examples(line.command->name, line.arguments);
  Invocation invocation(std::move(line.arguments), line.command->limits_each_run);
  const ExitCode code = run_until_stopped(*line.command, invocation);
  invocation.finish();
  return code;
}

/// The JSON goes to standard output even with `-o`, whose file a failed run leaves alone.
ExitCode report_error(const Error& error, bool as_json) {
  Json errors = Json::array();
  for (const Diagnostic& diagnostic : error.diagnostics()) {
    print_message(diagnostic.render());
    errors.push_back({{"file", diagnostic.file},
                      {"line", diagnostic.line},
                      {"column", diagnostic.column},
                      {"message", diagnostic.message}});
  }
  if (as_json) std::puts(dump({{"status", "error"}, {"errors", errors}, {"stats", Json::object()}}).c_str());
  return error.kind() == Error::Kind::input ? ExitCode::bad_input : ExitCode::program_failed;
}

}  // namespace
}  // namespace retort::cli

int main(int count, char** values) {  // NOLINT(bugprone-exception-escape)
  // A closed pipe or a file-size limit then fails the write, which is reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const std::vector<std::string> words(values + 1, values + count);
  try {
    return static_cast<int>(retort::cli::run(words));
  } catch (const retort::Error& error) {
    return static_cast<int>(retort::cli::report_error(error, std::ranges::count(words, "--json") != 0));
  }
}

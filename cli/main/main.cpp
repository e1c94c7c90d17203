// Runs one command, and turns whatever ends it into a message and an exit code.

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <new>
#include <system_error>

#include "cli/installed/examples.hpp"
#include "cli/main/command_line.hpp"
#include "cli/options/commands.hpp"
#include "cli/output/output_name.hpp"
#include "cli/shell/failure.hpp"
#include "cli/shell/invocation.hpp"
#include "engine/base/threads/call_stack.hpp"

namespace retort::cli {
namespace {

ExitCode run_until_stopped(const Command& command, Invocation& invocation) {
  try {
    invocation.outputs.open(invocation.context.budget);
    warn_of_output_name(command, invocation.arguments, invocation.context.diagnostics);
    return command.run(invocation);
  } catch (const Stopped& stopped) {
    invocation.context.budget.stop(stopped.reason);
  } catch (const std::bad_alloc&) {
    invocation.context.budget.stop(StopReason::memory);
  }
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
  for (const Diagnostic& warning : line.warnings) print_message(warning.render());
  Invocation invocation(*line.command, std::move(line.arguments));
  try {
    const ExitCode code = run_until_stopped(*line.command, invocation);
    invocation.finish(code);
    return code;
  } catch (const Error& error) {
    return invocation.fail(error);
  }
}

/// Signals go to the thread that does the work, whose wait at a prompt they must end.
ExitCode run_with_full_stack(std::span<const std::string> words) {
  sigset_t all;
  sigset_t usual;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &usual);
  ExitCode code = ExitCode::result;
  with_full_stack([&](const OnCaller& /*on_caller*/) {
    pthread_sigmask(SIG_SETMASK, &usual, nullptr);
    code = run(words);
  });
  return code;
}

bool is_out_of_threads(const std::exception& fault) {
  const auto* refusal = dynamic_cast<const std::system_error*>(&fault);
  return refusal != nullptr && refusal->code() == std::errc::resource_unavailable_try_again;
}

/// For when even a command's report cannot be made, and so allocates nothing.
ExitCode report_exhaustion(const char* cause, bool as_json) {
  std::fprintf(stderr, "stopped by %s\n", cause);
  if (as_json) std::printf("{\"status\":\"limit\",\"stopped_by\":\"%s\",\"stats\":{}}\n", cause);
  return ExitCode::limit;
}

ExitCode run_and_report(std::span<const std::string> words) {
  const bool as_json = std::ranges::find(words, "--json") < std::ranges::find(words, "--");
  try {
    return run_with_full_stack(words);
  } catch (const Error& error) {
    return report_failure(error, as_json);
  } catch (const std::bad_alloc&) {
    return report_exhaustion("the system's limit on memory", as_json);
  } catch (const std::exception& fault) {
    if (is_out_of_threads(fault))
      return report_exhaustion("the system's limit on memory or threads", as_json);
    const Diagnostic diagnostic({}, std::string("this is a fault in Retort: ") + fault.what());
    return report_failure(Error(Error::Kind::runtime, {diagnostic}), as_json);
  }
}

}  // namespace
}  // namespace retort::cli

int main(int count, char** values) {  // NOLINT(bugprone-exception-escape)
  retort::cli::plug_closed_standard_streams();
  // A closed pipe or a file-size limit then fails the write, which is reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  return static_cast<int>(retort::cli::run_and_report(std::vector<std::string>(values + 1, values + count)));
}

#include "cli/shell/failure.hpp"

#include <cstdio>

#include "cli/shell/json.hpp"
#include "cli/shell/terminal.hpp"

namespace retort::cli {

ExitCode exit_code_of(const Error& error) {
  return error.kind() == Error::Kind::input ? ExitCode::bad_input : ExitCode::program_failed;
}

std::string failure_as_json(const Error& error) {
  return dump({{"status", "error"},
               {"errors", errors_as_json(error.diagnostics())},
               {"stats", Json::object()}}) +
         '\n';
}

ExitCode report_failure(const Error& error, bool as_json) {
  for (const Diagnostic& diagnostic : error.diagnostics()) print_message(diagnostic.render());
  if (as_json) {
    std::fputs(failure_as_json(error).c_str(), stdout);
    std::fflush(stdout);
  }
  return exit_code_of(error);
}

}  // namespace retort::cli

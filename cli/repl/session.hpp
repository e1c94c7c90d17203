// The loop of the prompt: commands, declarations and goals.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "cli/repl/request_reader.hpp"
#include "cli/repl/settings.hpp"
#include "cli/repl/workspace.hpp"
#include "cli/shell/invocation.hpp"

namespace retort::cli {

class Session {
 public:
  explicit Session(Invocation& invocation);

  ExitCode run();

 private:
  /// Runs the work, and reports what ends it early. False if that was a limit or Ctrl-C.
  bool attempt(const std::function<void()>& work);
  Request next_request();
  void serve(const Request& request);

  void load(const std::optional<std::string>& path);
  void declare(const Request& request);
  void trace(const std::string& text);
  void show_type(const std::string& text);
  void browse();
  void report_warnings();
  void solve(const std::string& text);
  /// Serves requests while a goal is paused. Returns how many more answers are wanted, or 0 to drop the goal.
  std::uint64_t pause();
  void print_line(const std::string& line);

  Invocation& invocation_;
  Settings settings_;
  Workspace workspace_;
  RequestReader reader_;
  std::optional<Request> put_back_;  // The request that ended a pause.
  bool has_just_declared_ = false;
  bool has_hinted_ = false;
  bool output_is_broken_ = false;  // A failed write is the one error that ends the session.
  bool was_interrupted_ = false;   // While waiting for piped input.
};

}  // namespace retort::cli

// A goal typed at the prompt, or a lone expression, which asks for its values.
#pragma once

#include <string>

#include "cli/repl/workspace.hpp"
#include "engine/language/solving/answer.hpp"

namespace retort::cli {

class Query {
 public:
  Query(const Workspace& workspace, const std::string& text, Context& context);

  const Program& program() const { return *program_; }
  const Goal& goal() const { return goal_; }
  /// `x = 1` for a goal; for an expression its value, and then `where x = 1` if it has variables.
  std::string describe(const Answer& answer, Poller poller) const;
  /// "answer" or "value".
  const char* noun() const { return is_expression_ ? "value" : "answer"; }

 private:
  std::shared_ptr<Program> program_;
  Goal goal_;
  bool is_expression_ = false;  // Then the goal's last variable is the value.
};

}  // namespace retort::cli

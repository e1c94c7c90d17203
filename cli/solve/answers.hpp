// Prints a solver's answers as they come, and then how the search ended.
#pragma once

#include <optional>
#include <string>

#include "cli/shell/invocation.hpp"
#include "engine/language/solving/answer.hpp"

namespace retort::cli {

/// `x = 1, y = 2`, or `yes` if the goal shows no variable. A branch that waits also says for what.
std::string describe_answer(const Program& program, const Goal& goal, const Answer& answer, Poller poller);

class AnswerPrinter {
 public:
  /// With no `wanted`, all answers are.
  AnswerPrinter(Invocation& invocation, const Program& program, const Goal& goal,
                std::optional<std::uint64_t> wanted);

  /// An `AnswerSink`.
  bool take(const Answer& answer);
  ExitCode finish(const SolveResult& result);

 private:
  Json bindings_of(const Answer& answer) const;

  Invocation& invocation_;
  const Program& program_;
  const Goal& goal_;
  std::optional<std::uint64_t> wanted_;
  std::uint64_t answers_ = 0;
  std::uint64_t waiting_ = 0;
};

}  // namespace retort::cli

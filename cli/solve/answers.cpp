#include "cli/solve/answers.hpp"

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/language/program/printer.hpp"

namespace retort::cli {
namespace {

/// A goal can have endlessly many branches that wait. They are all counted, and this many are shown.
constexpr std::uint64_t most_waiting_shown = 10;

}  // namespace

std::string describe_answer(const Program& program, const Goal& goal, const Answer& answer, Poller poller) {
  std::string text;
  for (std::size_t i = 0; i < goal.variables.size(); ++i) {
    if (goal.variables[i].starts_with('_')) continue;
    text += (text.empty() ? "" : ", ") + goal.variables[i] + " = ";
    print_to(text, program, answer.values[i], {}, poller);
  }
  for (const Term& operation : answer.waiting) {
    text += &operation != answer.waiting.data() ? ", " : text.empty() ? "waits on " : " waits on ";
    print_to(text, program, operation, {}, poller);
  }
  return text.empty() ? "yes" : text;
}

AnswerPrinter::AnswerPrinter(Invocation& invocation, const Program& program, const Goal& goal,
                             std::optional<std::uint64_t> wanted)
    : invocation_(invocation), program_(program), goal_(goal), wanted_(wanted) {}

Json AnswerPrinter::bindings_of(const Answer& answer) const {
  Json bindings = Json::object();
  for (std::size_t i = 0; i < goal_.variables.size(); ++i)
    if (!goal_.variables[i].starts_with('_'))
      add_member(bindings, goal_.variables[i],
                 print(program_, answer.values[i], {}, invocation_.context.budget));
  return bindings;
}

bool AnswerPrinter::take(const Answer& answer) {
  const Budget& budget = invocation_.context.budget;
  if (!answer.waiting.empty()) {
    if (++waiting_ > most_waiting_shown) return true;
    invocation_.say("undecided: " + describe_answer(program_, goal_, answer, budget));
    Json operations = Json::array();
    for (const Term operation : answer.waiting) operations.push_back(print(program_, operation, {}, budget));
    invocation_.json["waiting"].push_back({{"bindings", bindings_of(answer)}, {"operations", operations}});
    return true;
  }
  if (invocation_.wants_json()) {
    invocation_.add_to_list("answers", dump(bindings_of(answer)));
  } else {
    invocation_.write(describe_answer(program_, goal_, answer, budget) + '\n');
  }
  invocation_.keep_result();
  return ++answers_ != wanted_;
}

ExitCode AnswerPrinter::finish(const SolveResult& result) {
  invocation_.count(result.counters);
  invocation_.stats["answers"] = answers_;
  const std::string found = answers_ == 0 ? "no answer" : counted(answers_, "answer");
  if (waiting_ != 0)
    invocation_.say(fmt::format("{} {} for an unbound variable", waiting_,
                                waiting_ == 1 ? "branch waits" : "branches wait"));
  switch (result.status) {
    case SolveResult::Status::more:
      invocation_.json["status"] = "more";
      invocation_.say(found + "; there may be more (--answers N, --all)");
      return ExitCode::result;
    case SolveResult::Status::limit:
      invocation_.json["status"] = "limit";
      invocation_.say(found + " so far");
      return invocation_.report_stop(answers_ != 0 && wanted_ ? ExitCode::result : ExitCode::limit);
    case SolveResult::Status::exhausted: break;
  }
  invocation_.json["status"] = "exhausted";
  if (answers_ == 0 && waiting_ != 0) return ExitCode::limit;
  invocation_.say(found);
  return answers_ != 0 ? ExitCode::result : ExitCode::no;
}

}  // namespace retort::cli

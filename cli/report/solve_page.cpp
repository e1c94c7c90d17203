#include "cli/report/solve_page.hpp"

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/language/program/printer.hpp"

namespace retort::cli {
namespace {

constexpr std::size_t most_answers_shown = 1000;

}  // namespace

SolvePage::SolvePage(Invocation& invocation, const Program& program, const Goal& goal)
    : budget_(invocation.context.budget),
      program_(program),
      goal_(goal),
      page_(invocation),
      tree_(program, goal, budget_) {}

void SolvePage::add(const Answer& answer) {
  if (!page_.is_wanted()) return;
  tree_.confirm_answer();
  ++(answer.waiting.empty() ? answers_ : waiting_);
  if (rows_.size() == most_answers_shown) return;
  Json row{{"values", Json::array()}, {"waiting", Json::array()}};
  for (std::size_t i = 0; i < goal_.variables.size(); ++i)
    if (!goal_.variables[i].starts_with('_'))
      row["values"].push_back(abridged(print(program_, answer.values[i], {}, budget_)));
  for (const Term operation : answer.waiting)
    row["waiting"].push_back(abridged(print(program_, operation, {}, budget_)));
  rows_.push_back(std::move(row));
}

void SolvePage::add(const DerivedGoal& derived) {
  if (page_.is_wanted()) tree_.add(derived);
}

void SolvePage::add(const MachineStep& step) {
  if (page_.is_wanted()) tree_.add(step);
}

void SolvePage::write(const SolveResult& result) {
  if (!page_.is_wanted()) return;
  if (rows_.size() < answers_ + waiting_)
    page_.note(
        fmt::format("The answers are a sample: the first {} of {}.", rows_.size(), answers_ + waiting_));
  std::string summary = answers_ == 0 ? "no answer" : counted(answers_, "answer");
  if (result.status == SolveResult::Status::more) summary += "; there may be more";
  if (result.status == SolveResult::Status::limit)
    summary += fmt::format(" so far; stopped by {}", describe(budget_.reason()));
  if (waiting_ > 0) summary += fmt::format("; {} undecided", waiting_);

  Json data{{"goal", Json::array()}, {"variables", Json::array()}, {"answers", std::move(rows_)}};
  for (const Joinability& statement : goal_.statements)
    data["goal"].push_back(abridged(print(program_, statement, goal_.variables)));
  for (const std::string& variable : goal_.variables)
    if (!variable.starts_with('_')) data["variables"].push_back(variable);
  data["tree"] = tree_.to_json();
  data["by_machine"] = tree_.is_by_machine();
  if (const std::size_t shown = data["tree"].size(); shown < tree_.size())
    page_.note(fmt::format("The derivation is a sample of {} of its {} steps.", shown, tree_.size()));
  page_.write(Page::Kind::solve, "", summary, std::move(data));
}

}  // namespace retort::cli

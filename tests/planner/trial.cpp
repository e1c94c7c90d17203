#include "tests/planner/trial.hpp"

#include <array>

#include "planner/load.hpp"
#include "planner/validation/plan_file.hpp"
#include "planner/validation/validation.hpp"

namespace retort::planner::test {

Trial::Trial(const std::string& text, std::size_t threads, const Limits& limits)
    : context(limits, threads),
      problem(load_problem(std::array{&context.sources.add("problem", text)}, context)) {}

PlanResult Trial::plan(const PlanOptions& options) {
  return planner::plan(problem, options, context);
}

std::vector<std::string> Trial::cheapest(std::size_t plans) {
  std::vector<std::string> spelled;
  for (const Solution& solution : plan({.search = {.optimal = true, .plans = plans}}).plans)
    spelled.push_back(spell(solution));
  return spelled;
}

std::string Trial::spell(const Solution& solution) const {
  std::string text;
  for (const Step& step : solution.steps)
    text += (text.empty() ? "" : " ") + problem.vocabulary.spell(step.label);
  return text;
}

std::string Trial::why_not() {
  return plan().reason.value().message;
}

std::string Trial::verdict_on(const std::string& plan) {
  Validator validator(problem, context.budget);
  for (const WrittenPlan& written : read_plans(context.sources.add("plan", plan), problem, context)) {
    const std::optional<Diagnostic> fault = validator.check(written).fault;
    if (fault) return std::to_string(fault->line) + ": " + fault->message;
  }
  return "valid";
}

std::vector<std::string> Trial::warnings() {
  std::vector<std::string> messages;
  for (const Diagnostic& warning : context.diagnostics.take_warnings()) messages.push_back(warning.message);
  return messages;
}

std::string refusal_of(const std::string& text) {
  std::string errors;
  try {
    Trial(text).plan();
  } catch (const Error& error) {
    for (const Diagnostic& fault : error.diagnostics()) {
      errors += std::to_string(fault.line) + ':' + std::to_string(fault.column) + ": " + fault.message + '\n';
    }
  }
  return errors;
}

}  // namespace retort::planner::test

#include "cli/repl/query.hpp"

#include <algorithm>

#include "cli/solve/answers.hpp"
#include "engine/program/elaborate.hpp"
#include "engine/program/printer.hpp"
#include "engine/syntax/parser.hpp"

namespace retort::cli {

Query::Query(const Program& program, const Source& text) : program_(program) {
  const std::vector<syntax::Expression> statements = syntax::parse_expressions(Excerpt(text));
  const syntax::Expression& first = statements.front();
  is_expression_ =
      statements.size() == 1 && (first.kind != syntax::Expression::Kind::call || first.text != "==");
  if (!is_expression_) {
    goal_ = elaborate_goal(program, statements);
    return;
  }
  const TypedExpression expression = elaborate_expression(program, first);
  goal_ = {
      {{expression.term, Term::variable(expression.variables.size())}}, expression.variables, first.span};
  goal_.variables.emplace_back("value");
}

std::string Query::describe(const Answer& answer, Poller poller) const {
  if (!is_expression_) return describe_answer(program_, goal_, answer, poller);
  Goal others = goal_;
  others.variables.pop_back();
  if (!answer.waiting.empty()) return describe_answer(program_, others, answer, poller);
  const bool shows_others =
      std::ranges::any_of(others.variables, [](const std::string& name) { return !name.starts_with('_'); });
  return print(program_, answer.values.back(), {}, poller) +
         (shows_others ? " where " + describe_answer(program_, others, answer, poller) : "");
}

}  // namespace retort::cli

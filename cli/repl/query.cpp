#include "cli/repl/query.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "cli/repl/request.hpp"
#include "cli/solve/answers.hpp"
#include "engine/base/source/wording.hpp"
#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/elaboration/scope.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/language/syntax/binding.hpp"
#include "engine/language/syntax/parser.hpp"

namespace retort::cli {
namespace {

/// A variable alone asks nothing, so the user meant a command, a constructor or a call.
std::string describe_lone_name(const Program& program, const std::string& name) {
  const std::string command = name == "q" ? ":quit" : ':' + name;
  if (std::ranges::count(command_names(), command) != 0)
    return fmt::format("unknown name '{}'; did you mean '{}'?", name, command);
  if (const std::optional<Symbol> function = program.find(name))
    return fmt::format("'{}' takes {}", name, counted(program[*function].arity, "argument"));
  return fmt::format("unknown name '{}'{}", name, suggest_symbol(program, name));
}

}  // namespace

Query::Query(const Workspace& workspace, const std::string& text, Context& context) {
  const std::vector<syntax::Expression> statements =
      syntax::parse_expressions(Excerpt(context.sources.add_bytes(typed_source, text)));
  program_ = workspace.program_for(statements, context);
  const syntax::Expression& first = statements.front();
  is_expression_ = statements.size() == 1 && !syntax::is_joinability(first);
  if (!is_expression_) {
    goal_ = elaborate_goal(*program_, statements, context.budget, &context.diagnostics);
    return;
  }
  if (first.kind == syntax::Expression::Kind::name && Scope(*program_).variable(first))
    refuse(first.span, describe_lone_name(*program_, first.text));
  const TypedExpression expression =
      elaborate_expression(*program_, first, context.budget, &context.diagnostics);
  goal_ = {
      {{expression.term, Term::variable(expression.variables.size())}}, expression.variables, first.span};
  goal_.variables.emplace_back("value");
}

std::string Query::describe(const Answer& answer, Poller poller) const {
  if (!is_expression_) return describe_answer(*program_, goal_, answer, poller);
  Goal others = goal_;
  others.variables.pop_back();
  if (!answer.waiting.empty()) return describe_answer(*program_, others, answer, poller);
  const bool shows_others =
      std::ranges::any_of(others.variables, [](const std::string& name) { return !name.starts_with('_'); });
  return print(*program_, answer.values.back(), {}, poller) +
         (shows_others ? " where " + describe_answer(*program_, others, answer, poller) : "");
}

}  // namespace retort::cli

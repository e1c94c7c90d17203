#include "engine/language/elaboration/elaborate.hpp"

#include "engine/language/elaboration/inference.hpp"
#include "engine/language/elaboration/layer.hpp"
#include "engine/language/elaboration/prelude.hpp"

namespace retort {
namespace {

Goal lower_goal(const Program& program, Unifier& unifier, std::span<const syntax::Expression> statements,
                Poller poller) {
  Inference inference(program, unifier, poller);
  for (const syntax::Expression& statement : statements) inference.check_statement(statement);
  inference.settle_appends();
  Goal goal{.variables = inference.scope.names()};
  for (const syntax::Expression& statement : statements)
    goal.statements.push_back(inference.lower_statement(statement));
  if (!statements.empty()) goal.span = statements.front().span.through(statements.back().span);
  return goal;
}

void add_layer(const syntax::Module& module, Origin origin, Program& program, Context& context) {
  Layer layer{module, origin, program, context};
  layer.declare_data();
  layer.declare_functions();
  layer.add_axioms();
  layer.add_rules();
  if (module.goal)
    context.attempt([&] { program.goal = lower_goal(program, layer.unifier, *module.goal, context.budget); });
  if (program.goal) warn_of_slips(*program.goal, context.diagnostics);
  context.diagnostics.raise_errors();
  if (origin == Origin::user) layer.fill_holes();
}

/// Operators and brackets are reached by their syntax alone, which leaves names such as `Nil` to the user.
void hide_builtin_names(Program& program) {
  const auto hide = [&](Symbol symbol, std::string name) {
    program.names.erase(std::exchange(program.definitions[symbol.index()].name, std::move(name)));
  };
  for (const Operator& known : operators) hide(known.symbol, std::string(known.spelling));
  for (const Brackets& brackets : all_brackets) {
    hide(brackets.nil, std::string(brackets.opener).append(brackets.closer));
    hide(brackets.cons, std::string(brackets.opener).append("|").append(brackets.closer));
  }
}

Unifier::Id type_of_leaf(Unifier& unifier, Term leaf,
                         std::unordered_map<std::size_t, Unifier::Id>& variables) {
  if (leaf.is_variable()) return variables.try_emplace(leaf.variable_index(), unifier.fresh()).first->second;
  return unifier.make(leaf.is_integer() ? "Int" : leaf.is_real() ? "Float" : "String");
}

}  // namespace

std::unique_ptr<Program> elaborate(const syntax::Module& module, Context& context, Prelude prelude) {
  auto program = std::make_unique<Program>();
  add_layer(builtin_module(context), Origin::builtin, *program, context);
  hide_builtin_names(*program);
  program->definitions.reserve(2 * builtin::widest_tuple);
  for (std::size_t width = 0; width <= builtin::widest_tuple; ++width)
    program->definitions.push_back({.symbol = builtin::tuple(width), .arity = width});
  if (prelude == Prelude::whole) {
    add_layer(prelude_module(context), Origin::prelude, *program, context);
  } else {
    add_layer(prelude_called_by(module, *program, context), Origin::prelude, *program, context);
  }
  add_layer(module, Origin::user, *program, context);
  return program;
}

Goal elaborate_goal(const Program& program, std::span<const syntax::Expression> statements, Poller poller) {
  Unifier unifier(poller);
  return lower_goal(program, unifier, statements, poller);
}

TypedExpression elaborate_expression(const Program& program, const syntax::Expression& expression,
                                     Poller poller) {
  Unifier unifier(poller);
  Inference inference(program, unifier, poller);
  const Unifier::Id type = unifier.fresh();
  inference.check(expression, type);
  inference.settle_appends();
  return {inference.lower(expression), unifier.read(std::array{type}, expression.span).front(),
          inference.scope.names()};
}

bool is_well_typed(const Program& program, std::span<const Joinability> statements) {
  Unifier unifier;
  std::unordered_map<std::size_t, Unifier::Id> variables;
  std::vector<std::pair<Term, Unifier::Id>> pending;
  for (const auto& [left, right] : statements) {
    const Unifier::Id shared = unifier.fresh();
    pending.insert(pending.end(), {{left, shared}, {right, shared}});
  }
  while (!pending.empty()) {
    const auto [term, expected] = pending.back();
    pending.pop_back();
    const Typing typing = term.is_application() ? instantiate(unifier, program.type_of(term.symbol()))
                                                : Typing{type_of_leaf(unifier, term, variables)};
    if (unifier.unify(typing.back(), expected) != Unifier::Outcome::unified) return false;
    for (std::size_t i = 0; i < term.arguments().size(); ++i) pending.emplace_back(term[i], typing[i]);
  }
  return true;
}

}  // namespace retort

#include "engine/language/elaboration/elaborate.hpp"

#include <algorithm>

#include "engine/language/elaboration/layer.hpp"
#include "engine/language/elaboration/lowering.hpp"
#include "engine/language/elaboration/prelude.hpp"
#include "engine/language/elaboration/slips.hpp"
#include "engine/language/syntax/binding.hpp"

namespace retort {
namespace {

Goal lower_goal(Program& program, Inference& inference, std::span<const syntax::Expression> statements,
                Poller poller, Diagnostics* warnings) {
  inference.check_goal(statements);
  inference.settle();
  if (warnings != nullptr) SlipFinder(program, *warnings).check_names(inference);
  Lowering lowering(program, inference, poller);
  Goal goal;
  for (const syntax::Expression& statement : statements)
    goal.statements.push_back(lowering.lower_statement(statement));
  goal.variables = lowering.close_gaps({}, goal.statements);
  if (!statements.empty()) goal.span = statements.front().span.through(statements.back().span);
  return goal;
}

void refuse_axioms_on_functions(const Program& program, Diagnostics& diagnostics) {
  for (const Datatype& datatype : program.datatypes)
    if (!datatype.axioms.empty() && program.higher_order.types.contains(datatype.name))
      diagnostics.error(datatype.axioms.front().span, "functions cannot be compared, but " + datatype.name +
                                                          " has equations and holds a function");
}

void add_layer(const syntax::Module& module, Origin origin, Program& program, Context& context) {
  const std::size_t first = program.definitions.size();
  Layer layer{module, origin, program, context};
  layer.declare_data();
  layer.declare_functions();
  mark_comparing_symbols(program, first);
  layer.mark_tabled();
  layer.add_axioms();
  layer.add_rules();
  if (module.goal) {
    Inference inference(program, layer.unifier, layer.first_order, context.budget);
    context.attempt([&] {
      program.goal = lower_goal(program, inference, *module.goal, context.budget, &context.diagnostics);
    });
  }
  if (program.goal) warn_of_slips(*program.goal, context.diagnostics);
  context.diagnostics.raise_errors();
  if (origin == Origin::user) {
    layer.fill_holes();
    find_types_with_functions(program);
    refuse_axioms_on_functions(program, context.diagnostics);
  }
  layer.first_order.run(context.diagnostics);
  context.diagnostics.raise_errors();
}

/// The inference for a goal or an expression that comes after its program.
struct LateInference {
  LateInference(Program& program, Poller poller)
      : unifier(poller),
        first_order(program, unifier, poller),
        inference(program, unifier, first_order, poller) {}

  void check_first_order() {
    Diagnostics diagnostics;
    first_order.run(diagnostics);
    diagnostics.raise_errors();
  }

  Unifier unifier;
  FirstOrderCheck first_order;
  Inference inference;
};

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
  hide_strict_fold(*program);
  add_layer(module, Origin::user, *program, context);
  return program;
}

bool may_add_to(const Program& program, std::span<const syntax::Expression> expressions) {
  using Syntax = syntax::Expression::Kind;
  return std::ranges::any_of(expressions, [&](const syntax::Expression& part) {
    if (syntax::is_function_form(part)) return true;
    if (part.kind == Syntax::name || part.kind == Syntax::call || part.kind == Syntax::constructor) {
      const std::optional<Symbol> head = program.find(part.text);
      const bool is_operator = std::ranges::count(operators, part.text, &Operator::spelling) != 0;
      if (head ? program[*head].arity != part.arguments.size() : part.kind == Syntax::call && !is_operator)
        return true;
    }
    return may_add_to(program, part.arguments);
  });
}

Goal elaborate_goal(Program& program, std::span<const syntax::Expression> statements, Poller poller,
                    Diagnostics* warnings) {
  LateInference late(program, poller);
  Goal goal = lower_goal(program, late.inference, statements, poller, warnings);
  late.check_first_order();
  return goal;
}

TypedExpression elaborate_expression(Program& program, const syntax::Expression& expression, Poller poller,
                                     Diagnostics* warnings) {
  LateInference late(program, poller);
  const Unifier::Id type = late.unifier.fresh();
  late.inference.check(expression, type);
  late.inference.settle();
  late.check_first_order();
  if (warnings != nullptr) SlipFinder(program, *warnings).check_names(late.inference);
  Lowering lowering(program, late.inference, poller);
  TypedExpression typed{lowering.lower(expression),
                        late.unifier.read(std::array{type}, expression.span).front()};
  typed.variables = lowering.close_gaps({&typed.term}, {});
  return typed;
}

bool is_well_typed(const Program& program, std::span<const Joinability> statements) {
  // The rule for one closure may be tried on a call of another, of any type. Until that match has failed or
  // passed, nothing is known of the types.
  const auto matches_closure = [&](const Joinability& statement) {
    return statement.right.has_head(Symbol::Kind::free) && notation_of(program, statement.right) != nullptr;
  };
  if (std::ranges::any_of(statements, matches_closure)) return true;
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

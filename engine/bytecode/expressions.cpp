// Compiles what follows a match: the conditions, then the right side.

#include <algorithm>

#include "engine/bytecode/compiler.hpp"
#include "engine/program/canonical.hpp"
#include "engine/terms/walk.hpp"

namespace retort::bytecode {
namespace {

/// `if`, `and`, `or` and `not` have rules, but are compiled in place.
bool is_conditional(Symbol head) {
  return head >= builtin::if_then_else && head <= builtin::negation;
}

bool is_atom(Term expression) {
  return expression.is_variable() || expression.is_value();
}

bool is_small_arithmetic(Term expression) {
  if (expression.is_variable() || expression.is_small()) return true;
  return expression.is_application() && expression.symbol().is_primitive() &&
         builtin::primitive_of(expression.symbol()) <= Primitive::greater_equal &&
         std::ranges::all_of(expression.arguments(), is_small_arithmetic);
}

bool may_have_many_proofs(Term side) {
  bool found = false;
  visit(side, [&](Term part) {
    found = found || (part.is_application() && part.symbol().is_function() && !is_conditional(part.symbol()));
    return !found && !part.is_data();
  });
  return found;
}

std::vector<std::size_t> variables_in(TermStore& terms, const Joinability& condition) {
  return variables_of(terms.make(builtin::tuple(2), {condition.left, condition.right}));
}

}  // namespace

void Compiler::make_variable(std::size_t variable, Path& path) {
  if (path.variables[variable] == unbound)
    path.variables[variable] = emit({.op = Op::fresh, .target = take_registers(path)}, path).target;
}

void Compiler::compile_rule(const Rule& rule, Path path) {
  if (options_.traces) emit({Op::trace}, path);
  std::vector<std::size_t> uses(rule.variables.size());
  for (const std::size_t variable : variables_of(rule.body)) ++uses[variable];
  for (const Joinability& condition : rule.conditions)
    for (const std::size_t variable : variables_in(program_.terms, condition)) ++uses[variable];

  for (const Joinability& condition : rule.conditions) compile_condition(condition, uses, path);
  for (const std::size_t variable : variables_of(rule.body)) make_variable(variable, path);
  compile_result(rule.body, std::move(path));
}

// A variable that this condition alone uses is made after the mark, so that binding it leaves no trace.
void Compiler::compile_condition(const Joinability& condition, const std::vector<std::size_t>& uses,
                                 Path& path) {
  const std::vector<std::size_t> variables = variables_in(program_.terms, condition);
  for (const std::size_t variable : variables)
    if (path.variables[variable] == unbound && uses[variable] > 1) make_variable(variable, path);
  const bool commits = may_have_many_proofs(condition.left) || may_have_many_proofs(condition.right);
  const Slot mark = commits ? emit({.op = Op::mark, .target = take_registers(path)}, path).target : 0;
  for (const std::size_t variable : variables) make_variable(variable, path);

  const Slot left = evaluated(condition.left, path);
  const Slot right = evaluated(condition.right, path);
  emit({.op = Op::join, .target = take_registers(path), .a = left, .b = right}, path);
  if (commits) emit({.op = Op::commit, .a = mark}, path);
}

void Compiler::compile_result(Term expression, Path path) {
  if (!expression.is_application() || !expression.symbol().is_function()) {
    emit({.op = Op::give, .a = evaluated(expression, path)}, path);
    return;
  }
  const Symbol head = expression.symbol();
  constexpr Term yes = Term::boolean(true);
  constexpr Term no = Term::boolean(false);
  if (head == builtin::if_then_else)
    return compile_conditional(expression[0], expression[1], expression[2], std::move(path));
  if (head == builtin::conjunction)
    return compile_conditional(expression[0], expression[1], no, std::move(path));
  if (head == builtin::disjunction)
    return compile_conditional(expression[0], yes, expression[1], std::move(path));
  if (head == builtin::negation) return compile_conditional(expression[0], no, yes, std::move(path));
  emit({.op = Op::tail_call, .jump = unit_of(head), .operands = suspended_all(expression.arguments(), path)},
       path);
}

void Compiler::compile_conditional(Term condition, Term when_true, Term when_false, Path path) {
  if (condition.has_head(builtin::negation))
    return compile_conditional(condition[0], when_false, when_true, std::move(path));
  const Slot truth = evaluated(condition, path);
  const Address branch = here();
  const auto table = static_cast<std::uint32_t>(code_.switches.size());
  code_.switches.push_back({.cases = {{Term::boolean(true), 0, branch + 1}, {Term::boolean(false)}}});
  emit({.op = Op::branch, .a = truth, .table = table}, path);
  compile_result(when_true, path);
  code_.instructions[branch].jump = code_.switches[table].cases.back().jump = here();
  compile_result(when_false, std::move(path));
}

// For an expression whose value is needed at once: a call then runs without a suspension.
Slot Compiler::evaluated(Term expression, Path& path) {
  if (!expression.is_application() || expression.symbol().is_constructor())
    return suspended(expression, path);
  const Symbol head = expression.symbol();
  if (is_conditional(head)) return emit_closure(Op::call, expression, path);

  Instruction instruction{.op = Op::compute, .symbol = head};
  if (head.is_function() || builtin::primitive_of(head) >= Primitive::fails) {
    const Term call = head.is_function() ? expression : expression[0];
    instruction.op = head.is_function() ? Op::call : Op::enclose;
    instruction.jump = unit_of(call.symbol());
    instruction.table = call.symbol().bits();
    instruction.operands = suspended_all(call.arguments(), path);
  } else {
    instruction.a = evaluated(expression[0], path);
    instruction.b = expression.arguments().size() == 2 ? evaluated(expression[1], path) : instruction.a;
  }
  instruction.target = take_registers(path);
  return emit(instruction, path).target;
}

Slot Compiler::suspended(Term expression, Path& path) {
  if (expression.is_variable()) return path.variables[expression.variable_index()];
  if (expression.is_value()) return constant(canonical(program_, expression));
  const Symbol head = expression.symbol();
  if (head.is_constructor()) return constructed(expression, path);
  if (is_small_arithmetic(expression)) return speculated(expression, path);
  if (!head.is_function() || is_conditional(head) || !std::ranges::all_of(expression.arguments(), is_atom))
    return emit_closure(Op::suspend, expression, path);
  const Slots operands = suspended_all(expression.arguments(), path);
  return emit(
             {.op = Op::suspend, .target = take_registers(path), .jump = unit_of(head), .operands = operands},
             path)
      .target;
}

// Loops along last arguments, which is where a long list is deep.
Slot Compiler::constructed(Term expression, Path& path) {
  std::vector<Term> spine;
  for (; expression.is_application() && expression.symbol().is_constructor() && !expression.is_value();
       expression = expression.arguments().back())
    spine.push_back(expression);
  Slot last = suspended(expression, path);
  for (auto cell = spine.rbegin(); cell != spine.rend(); ++cell) {
    std::vector<Slot> operands;
    for (const Term argument : cell->arguments().first(cell->arguments().size() - 1))
      operands.push_back(suspended(argument, path));
    operands.push_back(last);
    last = take_registers(path);
    emit({.op = Op::construct, .target = last, .symbol = cell->symbol(), .operands = store(operands)}, path);
  }
  return last;
}

// Adding two integers that are at hand is cheaper than suspending the sum, and keeps counters from piling up.
Slot Compiler::speculated(Term expression, Path& path) {
  const Slots operands = suspended_all(expression.arguments(), path);
  const std::array parameters{Term::variable(0), Term::variable(1)};
  Unit later{
      .expression = program_.terms.make(expression.symbol(), std::span(parameters).first(operands.size)),
      .path = {.rule = path.rule, .variables = {0, 1}}};
  take_registers(later.path, 2);
  return emit({.op = Op::speculate,
               .target = take_registers(path),
               .a = code_[operands].front(),
               .b = code_[operands].back(),
               .symbol = expression.symbol(),
               .jump = add_unit(std::move(later)),
               .operands = operands},
              path)
      .target;
}

Slots Compiler::suspended_all(std::span<const Term> expressions, Path& path) {
  std::vector<Slot> slots;
  slots.reserve(expressions.size());
  for (const Term expression : expressions) slots.push_back(suspended(expression, path));
  return store(slots);
}

// The expression becomes a function of its variables.
Slot Compiler::emit_closure(Op op, Term expression, Path& path) {
  Unit closure{.expression = expression, .path = {.rule = path.rule}};
  std::vector<Slot> captured;
  for (const std::size_t variable : variables_of(expression)) {
    closure.path.variables.resize(std::max(closure.path.variables.size(), variable + 1), unbound);
    closure.path.variables[variable] = take_registers(closure.path);
    captured.push_back(path.variables[variable]);
  }
  return emit({.op = op,
               .target = take_registers(path),
               .jump = add_unit(std::move(closure)),
               .operands = store(captured)},
              path)
      .target;
}

}  // namespace retort::bytecode

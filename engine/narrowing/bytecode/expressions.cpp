// Compiles what follows a match: the conditions, then the right side.

#include <algorithm>
#include <numeric>

#include "engine/base/limits/polling.hpp"
#include "engine/language/program/canonical.hpp"
#include "engine/language/program/notation.hpp"
#include "engine/language/terms/walk.hpp"
#include "engine/narrowing/bytecode/compiler.hpp"

namespace retort::bytecode {
namespace {

/// Such a rule is generated, and only passes its arguments on.
bool completes_partial_call(const Program& program, const Rule& rule) {
  const auto has_form = [&](Term term, Notation::Form form) {
    const Notation* notation = notation_of(program, term);
    return notation != nullptr && notation->form == form;
  };
  return has_form(rule.head, Notation::Form::application) && has_form(rule.head[0], Notation::Form::partial);
}

/// Has a constructor on top, and is no constant.
bool is_constructed(Term expression) {
  return expression.is_application() && expression.symbol().is_constructor() && !expression.is_value();
}

Instruction operation_of(Primitive primitive) {
  switch (primitive) {
    case Primitive::add: return {Op::add};
    case Primitive::subtract: return {Op::subtract};
    case Primitive::less: return {.op = Op::compare, .table = 0b001};
    case Primitive::equal: return {.op = Op::compare, .table = 0b010};
    case Primitive::less_equal: return {.op = Op::compare, .table = 0b011};
    case Primitive::greater: return {.op = Op::compare, .table = 0b100};
    case Primitive::unequal: return {.op = Op::compare, .table = 0b101};
    case Primitive::greater_equal: return {.op = Op::compare, .table = 0b110};
    default: return {Op::compute};
  }
}

bool is_small_arithmetic(Term expression) {
  if (expression.is_variable() || expression.is_small()) return true;
  return expression.has_head(Symbol::Kind::primitive) &&
         builtin::primitive_of(expression.symbol()) <= Primitive::greater_equal &&
         std::ranges::all_of(expression.arguments(), is_small_arithmetic);
}

bool is_cheap(Term expression) {
  return expression.is_value() || is_small_arithmetic(expression);
}

/// Each once, in the order of first occurrence.
std::vector<std::size_t> variables_in(std::span<const Joinability> conditions, Poller& poller) {
  std::vector<std::size_t> variables;
  absl::flat_hash_set<std::size_t> seen;
  for (const auto& [left, right] : polled(conditions, poller))
    for (const Term side : {left, right})
      for (const std::size_t variable : variables_of(side, poller))
        if (seen.insert(variable).second) variables.push_back(variable);
  return variables;
}

/// The variables of a condition that the body or another condition uses too.
absl::flat_hash_set<std::size_t> shared_variables(const Rule& rule, Poller& poller) {
  const std::vector<std::size_t> in_body = variables_of(rule.body, poller);
  absl::flat_hash_set<std::size_t> used(in_body.begin(), in_body.end());
  absl::flat_hash_set<std::size_t> shared;
  for (const Joinability& condition : rule.conditions)
    for (const std::size_t variable : variables_in({&condition, 1}, poller))
      if (!used.insert(variable).second) shared.insert(variable);
  return shared;
}

}  // namespace

// Each set of unshared parameters gets its own code, so only those count that some rule just tests.
Compiler::Unshared Compiler::unshared_arguments(Term call) {
  if (!uses(MachineShortCut::own_arguments)) return {};
  const std::size_t count = std::min(call.arguments().size(), Unshared().size());
  const auto [tested, is_new] = tested_parameters_.try_emplace(call.symbol().index());
  for (const Rule& rule : is_new ? std::span(program_[call.symbol()].rules) : std::span<const Rule>()) {
    const Variables shared = shared_variables(rule, poller_);
    for (const std::size_t variable : variables_in(rule.conditions, poller_))
      for (std::size_t i = 0; i < count && !shared.contains(variable); ++i)
        if (rule.head[i] == Term::variable(variable)) tested->second.set(i);
  }
  Unshared unshared;
  for (std::size_t i = 0; i < count; ++i)
    unshared[i] = tested->second[i] && call[i].has_head(Symbol::Kind::function);
  return unshared;
}

void Compiler::make_variable(std::size_t variable, Path& path) {
  if (!path.variables.contains(variable))
    path.variables[variable] = emit({.op = Op::fresh, .target = take_registers(path)}, path).target;
}

void Compiler::compile_table_call(Symbol function, bool joins) {
  const Definition& definition = program_[function];
  Path path{definition.rules.empty() ? nullptr : definition.rules.data()};
  std::vector<Slot> arguments(definition.arity);
  std::iota(arguments.begin(), arguments.end(), take_registers(path, definition.arity));
  const Slot wanted = joins ? take_registers(path) : constant(wildcard);
  const Slot value = take_registers(path);
  emit({.op = Op::enclose,
        .target = value,
        .b = wanted,
        .symbol = function,
        .jump = rules_of(function),
        .table = function.bits(),
        .operands = code_.store(arguments)},
       path);
  if (joins) emit({.op = Op::join, .target = take_registers(path), .a = value, .b = wanted}, path);
  emit({.op = Op::give, .a = joins ? constant(Term::boolean(true)) : value}, path);
}

void Compiler::compile_rule(const Rule& rule, Path path) {
  if (options_.traces && !completes_partial_call(program_, rule)) {
    std::vector<Slot> matched(variables_of(rule.head, poller_).size());
    for (std::size_t i = 0; i < matched.size(); ++i) matched[i] = path.variables.at(i);
    emit({.op = Op::trace, .operands = code_.store(std::move(matched))}, path);
  }
  const std::vector<std::size_t> in_body = variables_of(rule.body, poller_);
  compile_conditions(rule.conditions, shared_variables(rule, poller_), path);
  for (const std::size_t variable : in_body) make_variable(variable, path);
  compile_result(rule.body, std::move(path));
}

// Each condition saves the variables that the later ones need, which is quadratic in a long row of them. Such
// a row becomes a tree of calls.
void Compiler::compile_conditions(std::span<const Joinability> conditions, const Variables& shared,
                                  Path& path) {
  constexpr std::size_t branches = tuning::condition_tree_branches;
  if (conditions.size() <= tuning::longest_condition_row) {
    for (const Joinability& condition : conditions) compile_condition(condition, shared, path);
    return;
  }
  for (std::size_t left = branches; left > 0; --left) {
    const auto some = conditions.first(conditions.size() / left);
    conditions = conditions.subspan(some.size());
    std::vector<std::size_t> variables = variables_in(some, poller_);
    for (const std::size_t variable : variables)
      if (shared.contains(variable)) make_variable(variable, path);
    std::erase_if(variables, [&](std::size_t variable) { return !path.variables.contains(variable); });
    emit_unit(Op::call, {.conditions = some, .expression = Term::boolean(true)}, variables, path);
  }
}

// A variable that this condition alone uses is made after the mark, so that binding it leaves no trace. Any
// that the body or another condition uses must be older than the mark: see machine/commit.cpp.
void Compiler::compile_condition(const Joinability& condition, const Variables& shared, Path& path) {
  const std::vector<std::size_t> variables = variables_in({&condition, 1}, poller_);
  for (const std::size_t variable : variables)
    if (shared.contains(variable)) make_variable(variable, path);
  const bool commits = calls_function(condition.left) || calls_function(condition.right);
  const Slot mark = commits ? emit({.op = Op::mark, .target = take_registers(path)}, path).target : 0;
  for (const std::size_t variable : variables) {
    make_variable(variable, path);
    const auto slot = static_cast<std::size_t>(path.variables[variable]);
    if (commits && !shared.contains(variable) && slot < path.unshared.size() && path.unshared[slot])
      path.variables[variable] =
          emit({.op = Op::renew, .target = take_registers(path), .a = static_cast<Slot>(slot)}, path).target;
  }

  if (condition.left.is_data() && is_user_call(condition.right)) {
    emit_join(condition.right, suspended(condition.left, path), path);
  } else if (condition.right.is_data()) {
    emit_join(condition.left, suspended(condition.right, path), path);
  } else {
    const Slot left = evaluated(condition.left, path);
    const Slot right = evaluated(condition.right, path);
    emit({.op = Op::join, .target = take_registers(path), .a = left, .b = right}, path);
  }
  if (commits) emit({.op = Op::commit, .a = mark}, path);
}

void Compiler::emit_join(Term expression, Slot other, Path& path) {
  Instruction join = is_user_call(expression) && uses(MachineShortCut::joined_results)
                         ? call_of(Op::call, expression, other, path)
                         : Instruction{.op = Op::join, .a = evaluated(expression, path), .b = other};
  join.target = take_registers(path);
  emit(join, path);
}

Instruction Compiler::call_of(Op op, Term call, std::optional<Slot> expected, Path& path) {
  const std::optional<Instruction> delegated = delegated_call(op, call, expected, path);
  return delegated ? *delegated : call_of_rules(op, call, expected, path);
}

Instruction Compiler::call_of_rules(Op op, Term call, std::optional<Slot> expected, Path& path) {
  std::vector<Slot> operands = suspended_all(call.arguments(), path);
  if (expected) operands.push_back(*expected);
  return {.op = op,
          .jump = unit_of(call.symbol(), expected.has_value(), unshared_arguments(call)),
          .table = call.symbol().bits(),
          .operands = code_.store(std::move(operands))};
}

void Compiler::compile_result(Term expression, Path path) {
  constexpr Term yes = Term::boolean(true);
  constexpr Term no = Term::boolean(false);
  if (expression.has_head(builtin::if_then_else))
    return compile_conditional(expression[0], expression[1], expression[2], std::move(path));
  if (expression.has_head(builtin::conjunction))
    return compile_conditional(expression[0], expression[1], no, std::move(path));
  if (expression.has_head(builtin::disjunction))
    return compile_conditional(expression[0], yes, expression[1], std::move(path));
  if (expression.has_head(builtin::negation))
    return compile_conditional(expression[0], no, yes, std::move(path));
  if (is_user_call(expression)) {
    emit(call_of(Op::tail_call, expression, path.expected, path), path);
  } else if (path.expected) {
    compile_joined(expression, std::move(path));
  } else if (is_constructed(expression) && path.rule != nullptr && uses(MachineShortCut::running_ahead) &&
             expression.arguments().back().has_head(path.rule->head.symbol())) {
    const Slot cell = constructed(expression, path);
    emit({.op = Op::give_ahead, .a = cell, .b = code_.instructions.back().operands.back()}, path);
  } else {
    emit({.op = Op::give, .a = evaluated(expression, path)}, path);
  }
}

// In `f(x) == t`, a right side `c(e1, e2)` need not be built: t is taken apart, and its parts are joined with
// e1 and e2. This is LNCEC's own order of work, and it leaves out every suspension along the way.
// It is sound because joinability needs all of both sides, nothing else shares the result, and a constructor
// without axioms equals only itself on equal parts.
void Compiler::compile_joined(Term expression, Path path) {
  for (std::size_t cells = 0;
       cells < tuning::longest_unrolled && is_constructed(expression) && !expression.symbol().is_algebraic();
       ++cells) {
    const auto arity = static_cast<std::uint32_t>(expression.arguments().size());
    const Slot first = take_registers(path, arity);
    const Switch& only = code_.switches.emplace_back(
        Switch{.cases = {{Term::constant(expression.symbol()), arity, here() + 1}}});
    emit({.op = Op::select, .target = first, .a = *path.expected, .cases = &only}, path);
    for (std::uint32_t i = 0; i + 1 < arity; ++i)
      emit_join(expression[i], first + static_cast<Slot>(i), path);
    path.expected = first + static_cast<Slot>(arity) - 1;
    expression = expression.arguments().back();
  }
  if (expression.has_head(Symbol::Kind::function)) return compile_result(expression, std::move(path));
  emit_join(expression, *path.expected, path);
  emit({.op = Op::give, .a = constant(Term::boolean(true))}, path);
}

void Compiler::compile_conditional(Term condition, Term when_true, Term when_false, Path path) {
  if (condition.has_head(builtin::negation))
    return compile_conditional(condition[0], when_false, when_true, std::move(path));
  const Slot truth = evaluated(condition, path);
  const Address branch = here();
  Switch& both = code_.switches.emplace_back(
      Switch{.cases = {{Term::boolean(true), 0, branch + 1}, {Term::boolean(false)}}});
  emit({.op = Op::branch, .a = truth, .cases = &both}, path);
  compile_result(when_true, path);
  code_.instructions[branch].jump = both.cases.back().jump = here();
  compile_result(when_false, std::move(path));
}

// For an expression whose value is needed at once: a call then runs without a suspension.
Slot Compiler::evaluated(Term expression, Path& path) {
  if (!expression.is_application() || expression.symbol().is_constructor())
    return suspended(expression, path);
  const Symbol head = expression.symbol();
  if (builtin::is_connective(head)) return emit_closure(Op::call, expression, path);

  Instruction instruction{};
  if (head.is_function()) {
    instruction = call_of(Op::call, expression, std::nullopt, path);
  } else if (builtin::is_search(head)) {
    // A table is named by its call, so that call cannot be delegated.
    const bool collects = head == builtin::primitive(Primitive::solutions);
    instruction = collects ? call_of_rules(Op::enclose, expression[0], std::nullopt, path)
                           : call_of(Op::enclose, expression[0], std::nullopt, path);
    instruction.b = constant(wildcard);
    if (collects) instruction.jump = rules_of(expression[0].symbol());
  } else {
    instruction = operation_of(builtin::primitive_of(head));
    instruction.a = evaluated(expression[0], path);
    instruction.b = expression.arguments().size() == 2 ? evaluated(expression[1], path) : instruction.a;
  }
  instruction.symbol = head;
  instruction.target = take_registers(path);
  return emit(instruction, path).target;
}

Slot Compiler::suspended(Term expression, Path& path) {
  if (expression.is_variable()) return path.variables.at(expression.variable_index());
  if (expression.is_value()) return constant(canonical(program_, expression, poller_));
  const Symbol head = expression.symbol();
  if (head.is_constructor()) return constructed(expression, path);
  if (is_small_arithmetic(expression) && uses(MachineShortCut::speculation))
    return speculated(expression, path);
  if (!is_user_call(expression) || !std::ranges::all_of(expression.arguments(), is_cheap))
    return emit_closure(Op::suspend, expression, path);
  Instruction call = call_of(Op::suspend, expression, std::nullopt, path);
  call.target = take_registers(path);
  return emit(call, path).target;
}

// Loops along last arguments, which is where a long list is deep.
Slot Compiler::constructed(Term expression, Path& path) {
  std::vector<Term> spine;
  for (; is_constructed(expression); expression = expression.arguments().back()) spine.push_back(expression);
  Slot last = suspended(expression, path);
  for (auto cell = spine.rbegin(); cell != spine.rend(); ++cell) {
    std::vector<Slot> operands;
    for (const Term argument : cell->arguments().first(cell->arguments().size() - 1))
      operands.push_back(suspended(argument, path));
    operands.push_back(last);
    last = take_registers(path);
    emit({.op = Op::construct, .target = last, .symbol = cell->symbol(), .operands = code_.store(operands)},
         path);
  }
  return last;
}

// Adding two integers that are at hand is cheaper than suspending the sum, and keeps counters from piling up.
// It has one value and cannot fail: an overflow or a division by zero is suspended like any other call.
Slot Compiler::speculated(Term expression, Path& path) {
  const Slots operands = code_.store(suspended_all(expression.arguments(), path));
  const std::array parameters{Term::variable(0), Term::variable(1)};
  Unit later{
      .expression = program_.terms.make(expression.symbol(), std::span(parameters).first(operands.size())),
      .path = path_with_parameters(2)};
  later.path.rule = path.rule;
  return emit({.op = Op::speculate,
               .target = take_registers(path),
               .a = operands.front(),
               .b = operands.back(),
               .symbol = expression.symbol(),
               .jump = add_unit(std::move(later)),
               .operands = operands},
              path)
      .target;
}

std::vector<Slot> Compiler::suspended_all(std::span<const Term> expressions, Path& path) {
  std::vector<Slot> slots;
  slots.reserve(expressions.size());
  for (const Term expression : expressions) slots.push_back(suspended(expression, path));
  return slots;
}

Slot Compiler::emit_closure(Op op, Term expression, Path& path) {
  return emit_unit(op, {.expression = expression}, variables_of(expression, poller_), path);
}

// The unit becomes a function of the variables.
Slot Compiler::emit_unit(Op op, Unit unit, std::span<const std::size_t> variables, Path& path) {
  unit.path.rule = path.rule;
  std::vector<Slot> captured;
  for (const std::size_t variable : variables) {
    unit.path.variables[variable] = take_registers(unit.path);
    captured.push_back(path.variables.at(variable));
  }
  return emit({.op = op,
               .target = take_registers(path),
               .jump = add_unit(std::move(unit)),
               .operands = code_.store(captured)},
              path)
      .target;
}

}  // namespace retort::bytecode

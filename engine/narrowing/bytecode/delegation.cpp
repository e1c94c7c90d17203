// Compiles the calls that a `Delegate` asks for. Each becomes a call of a unit that runs the delegate's
// routine, and then either finishes from its value or turns to the function's rules.

#include "engine/language/program/notation.hpp"
#include "engine/language/terms/walk.hpp"
#include "engine/narrowing/bytecode/compiler.hpp"

namespace retort::bytecode {
namespace {

bool is_let(const Program& program, Term term) {
  const Notation* notation = notation_of(program, term);
  return notation != nullptr && notation->form == Notation::Form::let;
}

/// Whether `head` is that of a `let` in one of the function's right sides.
bool is_let_of(const Program& program, Term head, Symbol function) {
  return is_let(program, head) && std::ranges::any_of(program[function].rules, [&](const Rule& rule) {
           return has_subterm(rule.body, Term::Node::has_call, [&](Term part) {
             return part.has_head(head.symbol()) ||
                    (is_let(program, part) && is_let_of(program, head, part.symbol()));
           });
         });
}

}  // namespace

std::optional<Instruction> Compiler::delegated_call(Op op, Term call, std::optional<Slot> expected,
                                                    Path& path) {
  using Site = Delegate::Site;
  if (options_.delegate == nullptr || options_.traces) return std::nullopt;
  const bool is_recursive = path.rule != nullptr && path.rule->head.has_head(call.symbol());
  const Delegation* delegation = options_.delegate->delegation_of(call, is_recursive        ? Site::recursive
                                                                        : op == Op::enclose ? Site::searched
                                                                                            : Site::ordinary);
  if (delegation != nullptr && !is_recursive && path.rule != nullptr &&
      is_let_of(program_, path.rule->head, call.symbol()))
    delegation = options_.delegate->delegation_of(call, Site::recursive);
  if (delegation == nullptr) return std::nullopt;

  std::vector<Slot> operands = suspended_all(delegation->operands, path);
  if (expected) operands.push_back(*expected);
  const auto [unit, is_new] = delegated_units_.try_emplace(std::pair(delegation, expected.has_value()));
  if (is_new) unit->second = add_unit({.joins = expected.has_value(), .delegation = delegation});
  return Instruction{.op = op,
                     .jump = unit->second,
                     .table = call.symbol().bits(),
                     .operands = code_.store(std::move(operands))};
}

void Compiler::compile_delegation(const Delegation& delegation, bool joins) {
  const std::size_t count = delegation.operands.size();
  Path path = path_with_parameters(count);
  if (joins) path.expected = take_registers(path);
  std::vector<Slot> frame{constant(delegation.routine), constant(delegation.data)};
  for (std::size_t i = 0; i < count; ++i) frame.push_back(path.variables[i]);
  const Slot pair = take_registers(path);
  emit({.op = Op::routine, .target = pair, .operands = code_.store(std::move(frame))}, path);

  const Slot was_taken = take_registers(path, 2);
  path.variables[count] = was_taken + 1;
  const Switch& only =
      code_.switches.emplace_back(Switch{.cases = {{Term::constant(builtin::tuple(2)), 2, here() + 1}}});
  emit({.op = Op::select, .target = was_taken, .a = pair, .cases = &only}, path);
  const Address branch = here();
  Switch& both = code_.switches.emplace_back(
      Switch{.cases = {{Term::boolean(true), 0, branch + 1}, {Term::boolean(false)}}});
  emit({.op = Op::branch, .a = was_taken, .cases = &both}, path);

  Path finishing = path;
  finishing.rule = &delegation.finish;
  compile_rule(delegation.finish, std::move(finishing));

  code_.instructions[branch].jump = both.cases.back().jump = here();
  emit(call_of_rules(Op::tail_call, delegation.otherwise, path.expected, path), path);
}

}  // namespace retort::bytecode

// What the machine can tell, or do, early and without evaluating anything: it spares suspensions and choices.

#include "engine/language/program/small_arithmetic.hpp"
#include "engine/narrowing/machine/registers.hpp"

namespace retort {

using bytecode::Op;
using cell::Kind;

// A function that makes a list cell by cell would suspend and resume at each. While its next cell needs
// nothing evaluated, nothing chosen and no big arithmetic, making it now can neither fail nor be told from
// making it later: it has read only values, which no later binding changes. Each call was made since the last
// choice, so its update needs no trail.
void Machine::run_ahead(Term call) {
  for (int ahead = 0; ahead < tuning::furthest_run_ahead && is(call, Kind::call); ++ahead) {
    const Next give = run_to_result(call);
    if (give == nullptr) return;
    ++steps;
    word(call) = registers_[give->a];
    if (give->op == Op::give) return;
    call = registers_[give->b];
  }
}

// The `give` or `give_ahead` that the call reaches by harmless instructions alone, or null.
[[gnu::always_inline]] inline Machine::Next Machine::run_to_result(Term call) {
  unpack(call, 0, cell::size_of(word(call)));
  for (Next at = &instructions_[cell::payload_of(word(call))];; ++at) {
    if (at->op == Op::select || at->op == Op::branch) {
      const Term value = fetch(at->a);
      const bytecode::Case* found = case_of(*at, value);
      if (found == nullptr) return nullptr;
      unpack(value, at->target, found->arity);
      at = &instructions_[found->jump - 1];
    } else if (at->op == Op::construct) {
      registers_[at->target] = build(Kind::constructor, at->symbol.bits(), at->operands);
    } else if (at->op == Op::suspend) {
      registers_[at->target] = build(Kind::call, at->jump, at->operands);
    } else if (at->op < Op::compute || at->op > Op::speculate) {
      return at->op == Op::give_ahead || at->op == Op::give ? at : nullptr;
    } else if (!apply_to_small(builtin::primitive_of(at->symbol), fetch(at->a), fetch(at->b),
                               registers_[at->target])) {
      return nullptr;
    }
  }
}

std::optional<Term> Machine::peek(Term expression) const {
  if (expression.is_variable()) {
    const Term value = resolve(registers_[expression.variable_index()]);
    return cell::is_cell(value) ? std::nullopt : std::optional(value);
  }
  if (expression.is_value()) return expression;
  const Symbol operation = expression.symbol();
  if (operation.is_constructor() || operation.index() >= builtin::first_tuple) return std::nullopt;
  const auto a = peek(expression[0]);
  if (!a) return std::nullopt;
  if (operation == builtin::negation) return Term::boolean(a == Term::boolean(false));
  if (operation == builtin::conjunction || operation == builtin::disjunction)
    return a == Term::boolean(operation == builtin::disjunction) ? a : peek(expression[1]);
  const auto b = !operation.is_primitive()            ? std::nullopt
                 : expression.arguments().size() == 1 ? a
                                                      : peek(expression[1]);
  if (Term value; b && apply_to_small(builtin::primitive_of(operation), *a, *b, value)) return value;
  return std::nullopt;
}

// A rule needs all of its patterns and conditions, so one that fails on values at hand rules it out, whatever
// the others would do. `peek` reads only ground terms, and two that differ are unequal if one has no axioms.
bool Machine::is_viable(const Instruction& alternative) const {
  if (!uses(MachineShortCut::rule_tests)) return true;
  if (const Instruction& first = (&alternative)[1]; first.op == Op::select) {
    const Term value = fetch(first.a);
    if (!is_free(value) && !is_suspended(value) && case_of(first, value) == nullptr) return false;
  }
  // Only up to the first test that cannot be told, since the later ones mostly depend on it.
  for (const auto& [left, right] : code_.tests[alternative.table]) {
    const auto a = peek(left);
    const auto b = a ? peek(right) : std::nullopt;
    if (!b) break;
    if (a != b && (a->is_plain() || b->is_plain())) return false;
  }
  return true;
}

Machine::Next Machine::choose(const Instruction& first) {
  const auto viable_from = [&](Next alternative) {
    for (; alternative->op == Op::choose && !is_viable(*alternative); poll())
      alternative = &instructions_[alternative->jump];
    return alternative;
  };
  const Next taken = viable_from(&first);
  if (taken->op == Op::fail) return taken;
  if (const Next other = viable_from(&instructions_[taken->jump]); other->op == Op::choose) {
    save(Kind::retry_frame, *other);
    push_choice();
  }
  return taken + 1;
}

}  // namespace retort

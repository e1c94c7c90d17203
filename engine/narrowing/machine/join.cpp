// Joinability: both sides are evaluated, in step, to one total term.

#include <absl/container/inlined_vector.h>

#include "engine/language/program/theory.hpp"
#include "engine/narrowing/machine/machine.hpp"

namespace retort {

using cell::Kind;

/// What `scan` finds in a value.
struct Machine::Occurrences {
  bool suspension = false;
  bool variable = false;
  bool rigid = false;  ///< The variable is under no constructor whose theory can shrink.
};

void Machine::then_normalise(Term value) {
  if (cell::is_cell(value)) then(normalise_step, {value});
}

void Machine::normalise_step(Machine& machine, std::span<const Term> arguments) {
  Term value = arguments[0];
  if (!machine.demand(value) || !machine.is(value, Kind::constructor)) return;
  if ((machine.word(value).word() & cell::ground_flag) != 0) return;
  for (std::size_t i = machine.arity(value); i-- > 0;) machine.then_normalise(machine.argument(value, i));
}

void Machine::join_step(Machine& machine, std::span<const Term> arguments) {
  Term a = arguments[0];
  Term b = arguments[1];
  // A promise on the left is no reason to leave the right alone: evaluating it may keep the promise.
  if (machine.is_pending(a)) std::swap(a, b);
  if (machine.demand(a) && machine.demand(b)) machine.join_values(a, b);
}

void Machine::join_values(Term a, Term b) {
  // A value equals itself only if it is total, so it must still be evaluated.
  if (a == b) return then_normalise(a);
  // The newer variable is bound, since an older one may have to be put on the trail.
  if (is_free(b) && (!is_free(a) || cell::offset_of(b) > cell::offset_of(a))) return join_variable(b, a);
  if (is_free(a)) return join_variable(a, b);
  if (!cell::is_cell(a) && !cell::is_cell(b) && !may_be_equal(a, b)) return fail();
  const auto left = head(a);
  const auto right = head(b);
  if (left && right && left->is_algebraic() && right->is_algebraic())
    return program.theory_of(*left)->join(*this, a, b);
  if (!left || left != right) return fail();
  join_arguments(a, b);
}

// Leading arguments that are ground terms or variables are settled here, which spares most frames.
void Machine::join_arguments(Term a, Term b) {
  const std::size_t count = arity(a);
  std::size_t settled = 0;
  for (; settled < count; ++settled) {
    const Settled outcome = settle(argument(a, settled), argument(b, settled));
    if (outcome == Settled::failed) return fail();
    if (outcome == Settled::open) break;
  }
  for (std::size_t i = count; i-- > settled;) then_join(argument(a, i), argument(b, i));
}

void Machine::join_variable(Term variable, Term value) {
  if (!is(value, Kind::constructor)) return bind(variable, value);
  Occurrences found = scan(variable, value);
  if (found.suspension) {
    value = without_suspensions(value);
    found = scan(variable, value);
  }
  if (!found.variable) return bind(variable, value);
  const Symbol top = *head(value);
  if (top.is_algebraic()) return program.theory_of(top)->join_cycle(*this, variable, value, found.rigid);
  if (found.rigid) return fail();
  imitate(variable, value);
}

void Machine::imitate(Term variable, Term value) {
  const Term copy = construct_open(*head(value));
  bind(variable, copy);
  for (std::size_t i = arity(value); i-- > 0;) then_join(argument(copy, i), argument(value, i));
}

// The ground flag marks the cells visited. If the value is ground they keep it, and are never scanned again.
// The flag goes on the trail, so backtracking takes it off along with any binding that made the cell ground.
Machine::Occurrences Machine::scan(Term variable, Term value) {
  Occurrences found;
  bool is_ground = true;
  absl::InlinedVector<std::pair<Term, bool>, 16> pending{{value, true}};
  const auto toggled = [&](Term part) { return Term::from_word(word(part).word() ^ cell::ground_flag); };
  scanned_.clear();
  while (!pending.empty() && !found.suspension) {
    auto [part, rigid] = pending.back();
    pending.pop_back();
    for (; is(part, Kind::constructor) && (word(part).word() & cell::ground_flag) == 0;
         part = argument(part, arity(part) - 1)) {
      word(part) = toggled(part);
      scanned_.push_back(part);
      poll();
      const Symbol top = *head(part);
      rigid = rigid && !(top.is_algebraic() && program.theory_of(top)->can_shrink());
      for (std::size_t i = 0; i + 1 < arity(part); ++i)
        if (const Term inner = argument(part, i); cell::is_cell(inner)) pending.emplace_back(inner, rigid);
    }
    if (!cell::is_cell(part) || is(part, Kind::constructor)) continue;
    is_ground = false;
    found.suspension = is_suspended(part);
    found.variable = found.variable || part == variable;
    found.rigid = found.rigid || (part == variable && rigid);
  }
  for (const Term part : scanned_) {
    word(part) = toggled(part);
    if (is_ground && uses(MachineShortCut::ground_marks)) branch.write(cell::offset_of(part), toggled(part));
  }
  return found;
}

// A copy with a new variable for each suspension, which is joined to it afterwards, from left to right.
Term Machine::without_suspensions(Term value) {
  const Term root = record({value});
  absl::InlinedVector<std::size_t, 16> places{cell::offset_of(root) + 1};
  while (!places.empty()) {
    poll();
    const std::size_t place = places.back();
    places.pop_back();
    Term part = resolve(branch.heap[place]);
    if (is_suspended(part)) {
      const Term suspension = std::exchange(part, fresh());
      then_join(part, suspension);
    } else if (is(part, Kind::constructor) && (word(part).word() & cell::ground_flag) == 0) {
      const std::size_t size = arity(part);
      const std::size_t copy = branch.heap.allocate(size + 1);
      std::copy_n(&word(part), size + 1, &branch.heap[copy]);
      for (std::size_t i = 1; i <= size; ++i) places.push_back(copy + i);
      part = cell::at(copy);
    }
    branch.heap[place] = part;
  }
  return word(root, 1);
}

}  // namespace retort

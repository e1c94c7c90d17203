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

void Machine::join_arguments(Term a, Term b) {
  int allowance = uses(MachineShortCut::direct_unification) ? tuning::most_unified_parts : 0;
  unsettled_.clear();
  const Settled outcome = unify_arguments(a, b, allowance);
  if (outcome == Settled::failed) return fail();
  for (auto pair = unsettled_.rbegin(); pair != unsettled_.rend(); ++pair) then_join(pair->left, pair->right);
}

// Data terms need no evaluation, so they are unified here, in the order that the frames would take and
// without them. The first pair that needs more, and all after it, are left.
Machine::Settled Machine::unify(Term a, Term b) {
  int allowance = uses(MachineShortCut::direct_unification) ? tuning::most_unified_parts : 0;
  unsettled_.clear();
  return unify_parts(a, b, allowance);
}

// `settle` has left the pair open.
Machine::Settled Machine::unify_parts(Term a, Term b, int& allowance) {
  // The newer variable is bound, as in `join_values`.
  const bool binds_right = is_free(b) && (!is_free(a) || cell::offset_of(b) > cell::offset_of(a));
  const Term variable = binds_right ? b : a;
  if (--allowance >= 0 && is_free(variable)) {
    if (a == b) return Settled::solved;
    if (int parts = tuning::most_checked_parts; is_data_without(variable, binds_right ? a : b, parts)) {
      bind(variable, binds_right ? a : b);
      return Settled::solved;
    }
  } else if (allowance >= 0 && a != b && !is_suspended(a) && !is_suspended(b)) {
    const std::optional<Symbol> left = head(a);
    const std::optional<Symbol> right = head(b);
    if (!left || !right) return Settled::failed;
    if (!left->is_algebraic() || !right->is_algebraic())
      return left == right ? unify_arguments(a, b, allowance) : Settled::failed;
  }
  unsettled_.push_back({a, b});
  return Settled::open;
}

[[gnu::always_inline]] inline Machine::Settled Machine::unify_arguments(Term a, Term b, int& allowance) {
  // Nothing here makes a cell, so the heap stays where it is.
  const auto parts_of = [&](Term value) {
    return cell::is_cell(value) ? &word(value) + 1 : value.payload<Term>();
  };
  const Term* left = parts_of(a);
  const Term* right = parts_of(b);
  const std::size_t count = arity(a);
  for (std::size_t i = 0; i < count; ++i) {
    const Term one = resolve(left[i]);
    const Term other = resolve(right[i]);
    Settled outcome = settle(one, other);
    if (outcome == Settled::open) outcome = unify_parts(one, other, allowance);
    if (outcome == Settled::solved) continue;
    while (outcome == Settled::open && ++i < count) unsettled_.push_back({left[i], right[i]});
    return outcome;
  }
  return Settled::solved;
}

// The occurs check for a small value. False also if it cannot tell within the allowance.
bool Machine::is_data_without(Term variable, Term value, int& allowance) const {
  for (; is(value, Kind::constructor); value = resolve(word(value, arity(value)))) {
    if ((word(value).word() & cell::ground_flag) != 0) return true;
    if (--allowance < 0) return false;
    for (std::size_t i = 1; i < arity(value); ++i)
      if (cell::is_cell(word(value, i)) && !is_data_without(variable, resolve(word(value, i)), allowance))
        return false;
  }
  return value != variable && !is_suspended(value);
}

void Machine::then_join_the_rest() {
  for (std::size_t i = unsettled_.size(); --i > 0;) then_join(unsettled_[i].left, unsettled_[i].right);
  const auto [a, b] = unsettled_.front();
  if (is_suspended(a) || is_suspended(b) || !woken_.empty()) return then_join(a, b);
  join_values(a, b);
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
    if (!cell::is_cell(part) || is(part, Kind::constructor) || is_tree(part)) continue;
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

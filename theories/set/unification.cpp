// To solve `{xs | s} == {ys | t}`, each x is joined with some y or left for `t` to hold, and then each y
// likewise. The tails take what was left for them, and a common remainder. An element that stands on both
// sides may also be in either tail, which is a further choice.

#include "theories/set/unification.hpp"

#include <algorithm>

#include "theories/multiset/picking.hpp"

namespace retort {
namespace {

/// The problem as a routine's arguments. All collections here are chains of the set's own constructors.
struct Covering {
  /// One side of the equation.
  struct Side {
    Term elements;
    Term uncovered;  ///< The elements that have yet to find their place on the other side.
    Term tail;
    Term for_tail;  ///< What the tail must hold.
  };

  Term theory_word;
  Side near;
  Side far;
  Term on_both;

  static Covering from(std::span<const Term> w) {
    return {w[0], {w[1], w[2], w[3], w[4]}, {w[5], w[6], w[7], w[8]}, w[9]};
  }
  std::array<Term, 10> words() const {
    return {theory_word,  near.elements, near.uncovered, near.tail,    near.for_tail,
            far.elements, far.uncovered, far.tail,       far.for_tail, on_both};
  }
  const CollectionTheory& theory() const { return *cell::pointer_of<const CollectionTheory>(theory_word); }
  void add(Machine& machine, Term element, Term& chain) const {
    chain = machine.construct(theory().cons(), {element, chain});
  }
};

void bind_tails(Machine& machine, const Covering& problem) {
  const CollectionTheory& theory = problem.theory();
  const auto then_bind = [&](Term tail, Term members, Term remainder) {
    machine.then_join(tail, theory.build(machine, theory.spine_of(machine, members).elements, remainder));
  };
  const bool both_open = problem.near.tail != theory.nil() && problem.far.tail != theory.nil();
  Term remainder = both_open ? machine.fresh() : theory.nil();
  if (problem.near.tail == problem.far.tail) {
    remainder = theory.build(machine, theory.spine_of(machine, problem.far.for_tail).elements, remainder);
  } else {
    then_bind(problem.far.tail, problem.far.for_tail, remainder);
  }
  then_bind(problem.near.tail, problem.near.for_tail, remainder);
}

// Each element of `on_both` goes into neither tail, or into one. Both at once is an instance of the
// remainder.
void share_out(Machine& machine, std::span<const Term> arguments) {
  Covering problem = Covering::from(arguments);
  const Term nil = problem.theory().nil();
  if (problem.on_both == nil || problem.near.tail == problem.far.tail) return bind_tails(machine, problem);
  const Term element = machine.argument(problem.on_both, 0);
  problem.on_both = machine.argument(problem.on_both, 1);
  for (const auto side : {&Covering::far, &Covering::near}) {
    if ((problem.*side).tail == nil) continue;
    Covering other = problem;
    other.add(machine, element, (other.*side).for_tail);
    machine.or_else(share_out, other.words());
  }
  machine.then(share_out, problem.words());
}

void join_with_picked(Machine& machine, std::span<const Term> arguments) {
  machine.then_join(arguments[0], machine.argument(machine.result(), 0));
}

bool stands_in(const Machine& machine, Term element, Term chain) {
  for (; machine.arity(chain) != 0; chain = machine.argument(chain, 1), machine.poll())
    if (machine.compare_now(element, machine.argument(chain, 0)) == Machine::Likeness::same) return true;
  return false;
}

void cover(Machine& machine, std::span<const Term> arguments) {
  Covering problem = Covering::from(arguments);
  const CollectionTheory& theory = problem.theory();
  if (problem.near.uncovered == theory.nil()) std::swap(problem.near, problem.far);
  if (problem.near.uncovered == theory.nil()) return machine.then(share_out, problem.words());

  const Term element = machine.argument(problem.near.uncovered, 0);
  problem.near.uncovered = machine.argument(problem.near.uncovered, 1);
  const bool is_covered = stands_in(machine, element, problem.far.elements);
  if (!is_covered && problem.far.tail != theory.nil()) {
    Covering left_for_tail = problem;
    left_for_tail.add(machine, element, left_for_tail.far.for_tail);
    machine.or_else(cover, left_for_tail.words());
  }
  if (!stands_in(machine, element, problem.on_both)) problem.add(machine, element, problem.on_both);
  machine.then(cover, problem.words());
  if (is_covered) return;
  machine.then(join_with_picked, {element});
  pick_element(machine, theory, problem.far.elements, element);
}

void drop_ground_repeats(Machine& machine, std::vector<Term>& elements) {
  absl::flat_hash_set<Term> seen;
  std::erase_if(elements, [&](Term element) {
    machine.poll();
    const auto term = machine.ground_term(element);
    return term && !seen.insert(*term).second;
  });
}

}  // namespace

void unify_sets(Machine& machine, const CollectionTheory& theory, Spine a, Spine b) {
  drop_ground_repeats(machine, a.elements);
  drop_ground_repeats(machine, b.elements);
  // The side with more unknowns goes first: once they are bound, the other is mostly covered already.
  if (std::ranges::count_if(a.elements, cell::is_cell) < std::ranges::count_if(b.elements, cell::is_cell))
    std::swap(a, b);
  const auto chain = [&](const std::vector<Term>& elements) {
    return theory.build(machine, elements, theory.nil());
  };
  Covering problem{cell::pointer(&theory),
                   {chain(a.elements), {}, a.tail, theory.nil()},
                   {chain(b.elements), {}, b.tail, theory.nil()}};
  problem.on_both = chain(take_common(machine, a.elements, b.elements));
  problem.near.uncovered = chain(a.elements);
  problem.far.uncovered = chain(b.elements);
  machine.then(cover, problem.words());
}

}  // namespace retort

// A pattern takes a member as it would from a multiset. What is left is then either the other members, or the
// whole set again; that choice is suspended, and so is made only if the rest is ever looked at.

#include "theories/set/set_theory.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"
#include "theories/multiset/picking.hpp"
#include "theories/set/unification.hpp"

namespace retort {
namespace {

void give_unchanged(Machine& machine, std::span<const Term> arguments) {
  machine.then_evaluate(arguments[0]);
}

void drop_copies(Machine& machine, std::span<const Term> arguments);

// Arguments: the member, an element that is to turn out a copy of it, and the set after that element.
void drop_as_copy(Machine& machine, std::span<const Term> arguments) {
  machine.then(drop_copies, {arguments[0], arguments[2]});
  machine.then_join(arguments[0], arguments[1]);
}

/// Nothing unless the member is ground, and so differs from all of the tree's but one.
std::optional<Term> without_member(Machine& machine, Term set, Term member) {
  const std::optional<Term> known = machine.ground_term(member);
  if (!known || machine.may_be_equal(*known, *known)) return std::nullopt;
  const SortedTree tree = *machine.tree_of(set);
  const std::size_t rank = tree.count_below(*known);
  return rank < tree.size() && tree[rank] == *known
             ? machine.collection_of(*machine.head(set), tree.without(rank))
             : set;
}

// Arguments: a member, and the other elements, among which it may be repeated.
void drop_copies(Machine& machine, std::span<const Term> arguments) {
  const Term member = arguments[0];
  Term others = arguments[1];
  if (!machine.demand(others)) return;
  if (machine.is_free(others) || machine.arity(others) == 0) return machine.give(others);
  if (const auto rest = machine.is_tree(others) ? without_member(machine, others, member) : std::nullopt)
    return machine.give(*rest);
  const Term element = machine.argument(others, 0);
  const Term rest = machine.argument(others, 1);
  const Machine::Likeness likeness = machine.compare_now(member, element);
  if (likeness == Machine::Likeness::same) return machine.then(drop_copies, {member, rest});
  if (likeness != Machine::Likeness::different) machine.or_else(drop_as_copy, {member, element, rest});
  machine.give(
      machine.construct(*machine.head(others), {element, machine.suspend(drop_copies, {member, rest})}));
}

// Arguments: `cons(member, the other elements)`.
void choose_rest(Machine& machine, std::span<const Term> arguments) {
  machine.or_else(give_unchanged, {arguments[0]});
  machine.then(drop_copies, {machine.argument(arguments[0], 0), machine.argument(arguments[0], 1)});
}

Term with_suspended_rest(Machine& machine, Term picked) {
  return machine.construct(*machine.head(picked),
                           {machine.argument(picked, 0), machine.suspend(choose_rest, {picked})});
}

// Arguments: a promise of `cons(member, the other elements)`.
void suspend_rest_later(Machine& machine, std::span<const Term> arguments) {
  if (Term picked = arguments[0]; machine.demand(picked)) machine.give(with_suspended_rest(machine, picked));
}

// The pick is a promise if it has come to a tail that waits.
void suspend_rest(Machine& machine, std::span<const Term> /*arguments*/) {
  const Term picked = machine.result();
  if (machine.is_pending(picked)) return machine.then(suspend_rest_later, {picked});
  machine.give(with_suspended_rest(machine, picked));
}

class SetTheory final : public CollectionTheory {
 public:
  using CollectionTheory::CollectionTheory;

  bool is_idempotent() const override { return true; }

  Term assemble(Term term, std::span<Term> parts, Poller& poller) const override {
    return sorted_chain(term, parts, true, poller);
  }

  void expose(Machine& machine, Term value, Symbol /*head*/, Term hint) const override {
    // For an unbound set, `{x | r}` with the rest `r` is as general as any other form.
    if (!machine.is_free(value)) machine.then(suspend_rest, {});
    pick_element(machine, *this, value, hint);
  }

  bool outgrows(Machine& machine, std::size_t /*length*/, Term latest, Term closed,
                std::size_t /*closed_length*/) const override {
    constexpr std::size_t most_compared = 1024;
    const Spine spine = spine_of(machine, closed, most_compared);
    return spine.tail == nil() && std::ranges::all_of(spine.elements, [&](Term member) {
             return machine.compare_now(member, latest) == Machine::Likeness::different;
           });
  }

  void unify(Machine& machine, Spine a, Spine b) const override {
    unify_sets(machine, *this, std::move(a), std::move(b));
  }
};

bool absorbs_repeat(const Axiom& axiom, Symbol cons) {
  Chain longer = unchain(cons, axiom.left);
  Chain shorter = unchain(cons, axiom.right);
  if (longer.items.size() < shorter.items.size()) std::swap(longer, shorter);
  return axiom.variables.size() == 2 && shorter.items.size() == 1 && shorter.items[0].is_variable() &&
         shorter.tail.is_variable() && longer.tail == shorter.tail &&
         longer.items == std::vector(2, shorter.items[0]);
}

}  // namespace

std::shared_ptr<const Theory> set_theory_for(const Program& program, const Datatype& datatype) {
  const auto shape = chain_shape_of(program, datatype);
  if (!shape) return nullptr;
  const auto& axioms = datatype.axioms;
  const auto swaps =
      std::ranges::count_if(axioms, [&](const Axiom& axiom) { return swaps_neighbours(axiom, shape->cons); });
  const auto absorbs =
      std::ranges::count_if(axioms, [&](const Axiom& axiom) { return absorbs_repeat(axiom, shape->cons); });
  if (swaps == 0 || absorbs == 0 || swaps + absorbs != std::ssize(axioms)) return nullptr;
  return std::make_shared<SetTheory>(program, *shape);
}

}  // namespace retort

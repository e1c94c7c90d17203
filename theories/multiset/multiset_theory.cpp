// Unification pairs the elements off. One element of one side is joined with each element of the other in
// turn, or goes into the other's unbound tail. A tail that both sides share says nothing, so it is dropped;
// that is what ends the search on `{[A | m]} == {[B | m]}`.

#include "theories/multiset/multiset_theory.hpp"

#include <algorithm>

#include "theories/multiset/picking.hpp"

namespace retort {
namespace {

// Arguments: an element, and the rest of its side. The result is its partner and the rest of the other side.
void pair_off(Machine& machine, std::span<const Term> arguments) {
  machine.then_join(arguments[1], machine.argument(machine.result(), 1));
  machine.then_join(arguments[0], machine.argument(machine.result(), 0));
}

class MultisetTheory final : public CollectionTheory {
 public:
  using CollectionTheory::CollectionTheory;

  Term assemble(Term term, std::span<Term> parts, Poller& poller) const override {
    return sorted_chain(term, parts, false, poller);
  }

  void expose(Machine& machine, Term value, Symbol /*head*/, Term hint) const override {
    pick_element(machine, *this, value, hint);
  }

  // An element of the one side must be one of the tree's, and is found there without listing the others.
  void join(Machine& machine, Term a, Term b) const override {
    if (machine.is_tree(a)) std::swap(a, b);
    if (!machine.is_tree(b) || !machine.is_free(spine_of(machine, a, tuning::shortest_row).tail))
      return CollectionTheory::join(machine, a, b);
    machine.then(pair_off, {machine.argument(a, 0), machine.argument(a, 1)});
    pick_element(machine, *this, b, machine.argument(a, 0));
  }

  bool outgrows(Machine& /*machine*/, std::size_t length, Term /*latest*/, Term /*closed*/,
                std::size_t closed_length) const override {
    return length > closed_length;
  }

  void unify(Machine& machine, Spine a, Spine b) const override {
    if (a.tail == b.tail) a.tail = b.tail = nil();
    const auto is_too_short = [&](const Spine& one, const Spine& other) {
      return one.tail == nil() && one.elements.size() < other.elements.size();
    };
    if (is_too_short(a, b) || is_too_short(b, a)) return machine.fail();
    take_common(machine, a.elements, b.elements);
    if (a.elements.empty() || b.elements.empty())
      return machine.then_join(build(machine, a.elements, a.tail), build(machine, b.elements, b.tail));

    // Partners come from the side with fewer unknowns, where equal ones are seen to be equal and tried once.
    const auto unknowns = [&](const Spine& side) {
      return std::pair(std::ranges::count_if(side.elements, cell::is_cell), side.tail != nil());
    };
    if (unknowns(a) < unknowns(b)) std::swap(a, b);
    // The best known element has the fewest partners.
    const auto vagueness = [&](Term element) {
      return machine.is_free(element) ? 2 : cell::is_cell(element) ? 1 : 0;
    };
    const auto chosen = std::ranges::min_element(a.elements, {}, vagueness);
    const Term element = *chosen;
    a.elements.erase(chosen);
    machine.then(pair_off, {element, build(machine, a.elements, a.tail)});
    pick_element(machine, *this, build(machine, b.elements, b.tail), element);
  }
};

}  // namespace

std::shared_ptr<const Theory> multiset_theory_for(const Program& program, const Datatype& datatype) {
  const auto shape = chain_shape_of(program, datatype);
  if (!shape || !std::ranges::all_of(datatype.axioms, [&](const Axiom& axiom) {
        return swaps_neighbours(axiom, shape->cons);
      }))
    return nullptr;
  return std::make_shared<MultisetTheory>(program, *shape);
}

}  // namespace retort

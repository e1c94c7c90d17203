#include "theories/multiset/collection.hpp"

#include <algorithm>

#include <absl/container/inlined_vector.h>

#include "engine/base/limits/polling.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort {
namespace {

const CollectionTheory& collection_theory(Term word) {
  return *cell::pointer_of<const CollectionTheory>(word);
}

void unify_spines(Machine& machine, std::span<const Term> arguments) {
  const CollectionTheory& theory = collection_theory(arguments[0]);
  theory.unify(machine, theory.spine_of(machine, arguments[1]), theory.spine_of(machine, arguments[2]));
}

// An element that no variable can affect is evaluated now, once, and not again for each partner that it is
// tried with. Equal ones are then seen to be equal. The equation needs every element in full, so only the
// order of work changes.
void evaluate_closed_elements(Machine& machine, const CollectionTheory& theory, Term a, Term b) {
  if (!machine.uses(MachineShortCut::closed_first)) return;
  const std::array spines{theory.spine_of(machine, b), theory.spine_of(machine, a)};
  if (spines[0].elements.size() < 2 || spines[1].elements.size() < 2) return;
  for (const Spine& spine : spines)
    for (auto element = spine.elements.rbegin(); element != spine.elements.rend(); ++element)
      if (cell::is_cell(*element) && machine.is_closed(*element)) machine.then_normalise(*element);
}

/// Most collections are canonical already, and one walk shows it for less than sorting and interning would.
bool is_sorted_chain_of(Term chain, Symbol cons, std::span<const Term> parts, bool unique, Poller& poller) {
  for (std::size_t i = 0; i + 1 < parts.size(); ++i, chain = chain[1], poller.poll()) {
    if (!chain.has_head(cons) || chain[0] != parts[i]) return false;
    if (i > 0 && (parts[i - 1] == parts[i] ? unique : TermLess()(parts[i], parts[i - 1]))) return false;
  }
  return chain == parts.back();
}

/// One side of a join, as far as its spine has been followed.
struct Front {
  Term whole;
  Term rest;
  std::size_t length;
};

// Evaluates the two spines in step. Arguments: the theory, then a `Front` for each side.
void follow_spines(Machine& machine, std::span<const Term> arguments) {
  const CollectionTheory& theory = collection_theory(arguments[0]);
  Front a{arguments[1], arguments[2], cell::number_of(arguments[3])};
  Front b{arguments[4], arguments[5], cell::number_of(arguments[6])};
  bool moved = false;
  for (int side = 0; side < 2; ++side, std::swap(a, b)) {
    Term latest;
    const std::size_t before = a.length;
    for (; machine.head(a.rest) == theory.cons();
         a.rest = machine.argument(a.rest, 1), ++a.length, machine.poll())
      latest = machine.argument(a.rest, 0);
    if (a.length == before) continue;
    moved = true;
    // Whatever follows on this side only adds elements, and the other side is complete.
    if (b.rest == theory.nil() && machine.uses(MachineShortCut::outgrowing) &&
        theory.outgrows(machine, a.length, latest, b.whole, b.length))
      return machine.fail();
  }
  if (!machine.is_suspended(a.rest) && !machine.is_suspended(b.rest)) {
    machine.then(unify_spines, {arguments[0], a.whole, b.whole});
    return evaluate_closed_elements(machine, theory, a.whole, b.whole);
  }
  if (moved)
    return machine.then(follow_spines, {arguments[0], a.whole, a.rest, cell::number(a.length), b.whole,
                                        b.rest, cell::number(b.length)});
  const bool left_first =
      machine.is_suspended(a.rest) && (a.length <= b.length || !machine.is_suspended(b.rest));
  machine.demand(left_first ? a.rest : b.rest);
}

}  // namespace

std::optional<ChainShape> chain_shape_of(const Program& program, const Datatype& datatype) {
  if (datatype.constructors.size() != 2) return std::nullopt;
  ChainShape shape{datatype.constructors[0], datatype.constructors[1]};
  if (program[shape.nil].arity != 0) std::swap(shape.nil, shape.cons);
  const FunctionType& type = program[shape.cons].type;
  const bool fits =
      program[shape.nil].arity == 0 && type.parameters.size() == 2 && type.parameters[1] == type.result;
  return fits ? std::optional(shape) : std::nullopt;
}

bool swaps_neighbours(const Axiom& axiom, Symbol cons) {
  const Chain left = unchain(cons, axiom.left);
  const Chain right = unchain(cons, axiom.right);
  return axiom.variables.size() == 3 && left.items.size() == 2 && left.tail.is_variable() &&
         left.tail == right.tail && std::ranges::all_of(left.items, &Term::is_variable) &&
         right.items == std::vector{left.items[1], left.items[0]};
}

std::vector<Term> CollectionTheory::parts(Term term, Poller& poller) const {
  Chain chain = unchain(cons(), term, poller);
  chain.items.push_back(chain.tail);
  return std::move(chain.items);
}

Term CollectionTheory::sorted_chain(Term term, std::span<Term> parts, bool unique, Poller& poller) const {
  if (is_sorted_chain_of(term, cons(), parts, unique, poller)) return term;
  std::span<Term> elements = parts.first(parts.size() - 1);
  polled_sort(elements, poller, TermLess());
  if (unique) elements = {elements.begin(), std::unique(elements.begin(), elements.end())};
  return program_.terms.chain(cons(), elements, parts.back(), poller);
}

Spine CollectionTheory::spine_of(const Machine& machine, Term collection, std::size_t most) const {
  Spine spine{{}, machine.resolve(collection)};
  for (; spine.elements.size() < most && machine.head(spine.tail) == cons();
       spine.tail = machine.argument(spine.tail, 1), machine.poll())
    spine.elements.push_back(machine.argument(spine.tail, 0));
  return spine;
}

Term CollectionTheory::build(Machine& machine, std::span<const Term> elements, Term tail) const {
  for (std::size_t i = elements.size(); i-- > 0; machine.poll())
    tail = machine.construct(cons(), {elements[i], tail});
  return tail;
}

void CollectionTheory::join(Machine& machine, Term a, Term b) const {
  machine.then(follow_spines, {cell::pointer(this), a, a, cell::number(0), b, b, cell::number(0)});
}

void CollectionTheory::join_cycle(Machine& machine, Term variable, Term value, bool rigid) const {
  if (Spine spine = spine_of(machine, value); spine.tail == variable)
    return unify(machine, {{}, variable}, std::move(spine));
  if (rigid) return machine.fail();
  machine.imitate(variable, value);
}

// Two copies of one data term stay equal whatever is bound. A solution that gives them other partners is
// therefore still a solution when it pairs them with each other. Suspensions never cancel: they may fail.
std::vector<Term> take_common(Machine& machine, std::vector<Term>& a, std::vector<Term>& b) {
  if (!machine.uses(MachineShortCut::common_elements)) return {};
  // Ground elements meet through a table. The others are compared in pairs, as long as they are few.
  constexpr Term taken = bytecode::wildcard;
  using Places = absl::InlinedVector<std::size_t, 2>;
  absl::flat_hash_map<Term, Places> ground;
  Places open;
  for (std::size_t i = 0; i < b.size(); ++i, machine.poll()) {
    if (const auto term = machine.ground_term(b[i])) {
      ground[b[i] = *term].push_back(i);
    } else if (open.size() < tuning::most_compared_elements) {
      open.push_back(i);
    }
  }
  std::vector<Term> common;
  for (Term& element : a) {
    machine.poll();
    element = machine.ground_term(element).value_or(machine.resolve(element));
    Places& candidates = cell::is_cell(element) ? open : ground[element];
    const auto twin = std::find_if(candidates.rbegin(), candidates.rend(), [&](std::size_t i) {
      return machine.compare_now(element, b[i]) == Machine::Likeness::same;
    });
    if (twin == candidates.rend()) continue;
    common.push_back(std::exchange(element, taken));
    b[*twin] = taken;
    candidates.erase(std::prev(twin.base()));
  }
  std::erase(a, taken);
  std::erase(b, taken);
  machine.steps += a.size() + b.size() + common.size();
  return common;
}

}  // namespace retort

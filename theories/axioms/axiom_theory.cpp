// A value is frozen into a term whose variables stand for its unbound and suspended parts, and the forms of
// that term's class are offered one by one. Where such a part kept an axiom from applying, the last
// alternatives bind or evaluate it and start again. A class too large for one effort is searched again with a
// greater one. A constructor that is just associative and commutative is spared all that: its operands are a
// multiset.

#include "theories/axioms/axiom_theory.hpp"

#include <algorithm>
#include <mutex>

#include "engine/base/limits/polling.hpp"
#include "engine/language/program/canonical.hpp"
#include "engine/language/program/theory.hpp"
#include "engine/language/terms/walk.hpp"
#include "engine/narrowing/machine/machine.hpp"
#include "theories/axioms/associative.hpp"
#include "theories/axioms/classes.hpp"
#include "theories/axioms/operand_equations.hpp"
#include "theories/axioms/operand_picking.hpp"

namespace retort {
namespace {

/// The matches that a class may take: few at first, as most are small, and four times as many at each further
/// try.
constexpr std::uint64_t first_effort = 1 << 12;
/// A canonical form gets one try, since no search comes back to it.
constexpr std::uint64_t canonical_effort = 1 << 18;
/// Finding a form takes about as long as this many calls. Counting it so keeps the search fair.
constexpr std::uint64_t steps_per_form = 32;

class AxiomTheory final : public Theory {
 public:
  AxiomTheory(const Program& program, const Datatype& datatype)
      : program_(program), datatype_(datatype), axioms_(program, datatype) {}

  bool is_collection() const override { return false; }
  bool can_shrink() const override { return !axioms_.keeps_size; }
  bool is_associative_and_commutative(Symbol constructor) const override {
    const auto entry = axioms_.associative.find(constructor.bits());
    return entry != axioms_.associative.end() && entry->second;
  }

  std::vector<Term> parts(Term term, Poller& poller) const override {
    std::vector<Term> found;
    visit(term, [&](Term subterm) {
      poller.poll();
      if (is_part(subterm, term)) found.push_back(subterm);
      return !is_part(subterm, term);
    });
    return found;
  }

  Term assemble(Term term, std::span<Term> parts, Poller& poller) const override {
    if (const auto entry = axioms_.associative.find(term.symbol().bits());
        entry != axioms_.associative.end()) {
      if (entry->second) polled_sort(parts, poller, TermLess());
      return program_.terms.chain(term.symbol(), parts.first(parts.size() - 1), parts.back(), poller);
    }
    auto next = parts.begin();
    const auto replace = [&](Term part) {
      return is_part(part, term) ? std::optional(*next++) : std::nullopt;
    };
    return known_class(rewrite(program_.terms, term, replace, poller), poller).least;
  }

  bool is_decided(Term term, Poller& poller) const override {
    return axioms_.is_associative(term.symbol()) || known_class(term, poller).is_complete;
  }

  void forget_terms() const override { known_ = {}; }

  void expose(Machine& machine, Term value, Symbol head, Term hint) const override {
    if (!machine.is_free(value)) {
      if (are_apart(head, *machine.head(value))) return machine.fail();
      if (!is_multiset(machine, head)) return search(machine, value, head, 0, cell::none);
      return machine.then(expose_operands, {cell::pointer(this), value, hint});
    }
    const Term general = machine.construct_open(head);
    machine.bind(value, general);
    machine.give(general);
  }

  // One side takes each of its forms with the other's constructor. A ground side is best: its class hides
  // nothing. Both sides are needed in full, so evaluating one first changes only the order of work.
  void join(Machine& machine, Term a, Term b) const override {
    const Symbol head = *machine.head(a);
    if (are_apart(head, *machine.head(b))) return machine.fail();
    if (is_multiset(machine, head)) return join_operands(machine, head, a, b);
    machine.then(join_step, {cell::pointer(this), a, b});
    for (const Term side : {b, a})
      if (cell::is_cell(side) && machine.uses(MachineShortCut::closed_first) && machine.is_closed(side))
        machine.then_normalise(side);
  }

  void join_cycle(Machine& machine, Term variable, Term value, bool rigid) const override {
    if (rigid) return machine.fail();
    // Other axioms of the type may shrink a term, but none removes an operand.
    if (const Symbol head = *machine.head(value); is_multiset(machine, head)) {
      const Term halves = machine.construct_open(head);
      machine.bind(variable, halves);
      return join_operands(machine, head, halves, value);
    }
    machine.then_join(variable, value);
    machine.then(guess_constructor, {cell::pointer(this), variable, cell::number(0)});
  }

 private:
  struct KnownClass {
    Term least;
    bool is_complete;
  };

  static const AxiomTheory& self(Term word) { return *cell::pointer_of<const AxiomTheory>(word); }

  /// Whether the axioms take this subterm of `whole` as it is, without looking inside.
  bool is_part(Term subterm, Term whole) const {
    if (subterm == whole) return false;
    if (axioms_.is_associative(whole.symbol())) return !subterm.has_head(whole.symbol());
    return axioms_.is_shallow || !axioms_.mentions(subterm);
  }

  /// Whether no term with one of the constructors on top equals a term with the other.
  bool are_apart(Symbol a, Symbol b) const {
    return a != b && (axioms_.is_associative(a) || axioms_.is_associative(b));
  }

  // Two terms under such a constructor are equal exactly when they have the same operands, equally often.
  bool is_multiset(const Machine& machine, Symbol head) const {
    return is_associative_and_commutative(head) && machine.uses(MachineShortCut::operand_multisets);
  }

  // Arguments: the theory, a value, and the hint. A part that is not known to be one operand, or some ground
  // ones, may be any share of them, and those are the forms that general mutation lists.
  static void expose_operands(Machine& machine, std::span<const Term> arguments) {
    const Symbol head = *machine.head(arguments[1]);
    Term hint = arguments[2];
    if (!machine.is_pending(hint) && !machine.demand(hint)) return;
    if (machine.head(hint) == head && cell::is_cell(hint)) {
      machine.then(expose_several, arguments);
      if (machine.is_closed(hint)) machine.then_normalise(hint);
    } else if (machine.head(hint)) {
      pick_operands(machine, head, arguments[1], hint);
    } else {
      self(arguments[0]).search(machine, arguments[1], head, 0, cell::none);
    }
  }

  // The same, where the hint has several operands and is evaluated.
  static void expose_several(Machine& machine, std::span<const Term> arguments) {
    const Symbol head = *machine.head(arguments[1]);
    if (const auto hint = machine.ground_term(arguments[2]); hint && hint->is_ground())
      return pick_operands(machine, head, arguments[1], *hint);
    self(arguments[0]).search(machine, arguments[1], head, 0, cell::none);
  }

  KnownClass known_class(Term term, Poller& poller) const {
    const std::scoped_lock lock(mutex_);
    if (const KnownClass* known = known_.find(term)) return *known;
    const TermClass found =
        find_class(axioms_, program_.terms, term, canonical_effort, [](Term) { return false; }, poller);
    const KnownClass known{found.forms.front().term, found.is_complete};
    known_.insert(term, known);
    return known;
  }

  TermClass class_of(Machine& machine, Term term, std::span<const Term> leaves, std::uint64_t effort) const {
    Poller poller(machine.budget);
    if (const auto entry = axioms_.associative.find(term.symbol().bits());
        entry != axioms_.associative.end()) {
      Operands operands{term.symbol(), entry->second, parts(term, poller), {}};
      for (const Term leaf : leaves) operands.is_unbound.push_back(machine.is_free(leaf));
      machine.steps += operands.parts.size() * operands.parts.size();
      return associative_class(program_.terms, std::move(operands), effort, poller);
    }
    const auto may_be_undefined = [&](Term part) {
      return std::ranges::any_of(variables_of(part),
                                 [&](std::size_t leaf) { return machine.is_suspended(leaves[leaf]); });
    };
    return find_class(axioms_, program_.terms, term, effort, may_be_undefined, poller);
  }

  /// A form as one term: the list of the form itself, then both sides of each equation that it needs.
  Term offer_of(const TermClass::Form& form) const {
    std::vector<Term> items{form.term};
    for (const auto& [left, right] : form.provided) items.insert(items.end(), {left, right});
    return program_.terms.list(items);
  }

  /// Gives each form of `value` with the constructor `head`, other than those in the record `offered`.
  void search(Machine& machine, Term value, Symbol head, std::size_t level, Term offered) const {
    std::vector<Term> leaves;
    const Term term = machine.freeze(value, leaves);
    const std::uint64_t effort = first_effort << std::min<std::size_t>(2 * level, 40);
    machine.budget.check();
    const TermClass found = class_of(machine, term, leaves, effort);
    machine.steps += found.is_complete ? steps_per_form * found.forms.size() : effort;
    std::vector<Term> offers;
    for (const TermClass::Form& form : found.forms) {
      machine.poll();
      if (form.term.has_head(head)) offers.push_back(offer_of(form));
    }

    // These records hold frozen terms, which the machine never looks into.
    const Term request = machine.record({cell::pointer(this), value, Term::constant(head)});
    const std::size_t depth = machine.branch.depth();
    if (offers.size() > cell::largest_size) throw Stopped(StopReason::memory);
    if (!found.is_complete)
      machine.or_else(search_again, {request, cell::number(level + 1), machine.record(offers)});
    const Term known_leaves = machine.record(leaves);
    if (found.is_complete || level == 0) offer_obstacles(machine, request, found.obstacles, leaves, depth);
    absl::flat_hash_set<Term> earlier;
    for (std::size_t i = 0; i < machine.arity(offered); ++i) earlier.insert(machine.argument(offered, i));
    std::erase_if(offers, [&](Term offer) { return earlier.contains(offer); });
    if (offers.empty()) return machine.fail();
    machine.then(give_form, {machine.record(offers), known_leaves, cell::number(0)});
  }

  static void search_again(Machine& machine, std::span<const Term> arguments) {
    const Term request = arguments[0];
    self(machine.argument(request, 0))
        .search(machine, machine.argument(request, 1), machine.argument(request, 2).symbol(),
                cell::number_of(arguments[1]), arguments[2]);
  }

  // Arguments: the offers, the leaves, and which offer is next.
  static void give_form(Machine& machine, std::span<const Term> arguments) {
    const std::size_t which = cell::number_of(arguments[2]);
    if (which + 1 < machine.arity(arguments[0]))
      machine.or_else(give_form, {arguments[0], arguments[1], cell::number(which + 1)});
    ++machine.counters.mutations;
    std::vector<Term> leaves(machine.arity(arguments[1]));
    for (std::size_t i = 0; i < leaves.size(); ++i) leaves[i] = machine.argument(arguments[1], i);
    // The top is built as written: thawing it whole would bring a ground form back to the canonical one.
    const std::vector<Term> offer = unchain(builtin::cons, machine.argument(arguments[0], which)).items;
    const Term form = offer.front();
    std::vector<Term> parts;
    for (const Term argument : form.arguments()) parts.push_back(machine.thaw(argument, leaves));
    machine.then_evaluate(parts.empty() ? form : machine.construct(form.symbol(), parts));
    for (std::size_t i = 1; i < offer.size(); i += 2)
      machine.then_join(machine.thaw(offer[i], leaves), machine.thaw(offer[i + 1], leaves));
  }

  // Suspensions are tried before guesses. One that gives its value without a choice loses nothing by being
  // evaluated, so the alternatives back to `depth` are then dropped; else k of them would be tried in every
  // order.
  static void offer_obstacles(Machine& machine, Term request, std::span<const Joinability> obstacles,
                              std::vector<Term>& leaves, std::size_t depth) {
    std::vector<Term> suspensions;
    for (auto obstacle = obstacles.rbegin(); obstacle != obstacles.rend(); ++obstacle) {
      const Term blocked = machine.thaw(obstacle->left, leaves);
      const bool wants_head = obstacle->right.is_ground() && obstacle->right.arguments().empty();
      if (wants_head && machine.is_suspended(blocked)) {
        if (std::ranges::count(suspensions, blocked) == 0) suspensions.push_back(blocked);
        continue;
      }
      const Term wanted = obstacle->right.is_constant() ? machine.construct_open(obstacle->right.symbol())
                                                        : machine.thaw(obstacle->right, leaves);
      machine.or_else(join_obstacle, {request, blocked, wanted});
    }
    for (const Term suspension : suspensions)
      machine.or_else(evaluate_obstacle, {request, suspension, cell::number(depth)});
  }

  static void evaluate_obstacle(Machine& machine, std::span<const Term> arguments) {
    machine.then(after_obstacle, {arguments[0], arguments[1]});
    if (machine.is_pending(arguments[1])) return;
    machine.then([](Machine& later, std::span<const Term> mark) { later.commit(mark[0]); },
                 {machine.mark(cell::number_of(arguments[2]))});
    machine.then_evaluate(arguments[1]);
  }

  static void after_obstacle(Machine& machine, std::span<const Term> arguments) {
    if (Term blocked = arguments[1]; machine.demand(blocked))
      machine.then(search_again, {arguments[0], cell::number(0), cell::none});
  }

  static void join_obstacle(Machine& machine, std::span<const Term> arguments) {
    machine.then(search_again, {arguments[0], cell::number(0), cell::none});
    machine.then_join(arguments[1], arguments[2]);
  }

  static void join_step(Machine& machine, std::span<const Term> arguments) {
    const AxiomTheory& theory = self(arguments[0]);
    Term a = machine.ground_term(arguments[1]).value_or(arguments[1]);
    Term b = machine.ground_term(arguments[2]).value_or(arguments[2]);
    if (cell::is_cell(a) && !cell::is_cell(b)) std::swap(a, b);
    if (machine.compare_now(a, b) == Machine::Likeness::same) return;
    if (!cell::is_cell(b) && retort::is_decided(machine.program, a, machine.budget) &&
        retort::is_decided(machine.program, b, machine.budget))
      return machine.fail();
    machine.then(decompose, {b});
    theory.search(machine, a, *machine.head(b), 0, cell::none);
  }

  static void decompose(Machine& machine, std::span<const Term> arguments) {
    if (machine.is_pending(machine.result())) return machine.then_join(machine.result(), arguments[0]);
    for (std::size_t i = machine.arity(arguments[0]); i-- > 0;)
      machine.then_join(machine.argument(machine.result(), i), machine.argument(arguments[0], i));
  }

  // Arguments: the theory, a variable, and which constructor is next. Constants come first.
  static void guess_constructor(Machine& machine, std::span<const Term> arguments) {
    std::vector<Symbol> constructors = self(arguments[0]).datatype_.constructors;
    std::ranges::stable_sort(constructors, {}, [&](Symbol symbol) { return machine.program[symbol].arity; });
    const std::size_t which = cell::number_of(arguments[2]);
    if (which + 1 < constructors.size())
      machine.or_else(guess_constructor, {arguments[0], arguments[1], cell::number(which + 1)});
    machine.then_join(arguments[1], machine.construct_open(constructors[which]));
  }

  const Program& program_;
  const Datatype& datatype_;
  AxiomSet axioms_;
  mutable std::mutex mutex_;
  mutable LargeMap<Term, KnownClass> known_;
};

}  // namespace

std::shared_ptr<const Theory> axiom_theory_for(const Program& program, const Datatype& datatype) {
  return std::make_shared<AxiomTheory>(program, datatype);
}

}  // namespace retort

// Both sides are evaluated until each operand is an unbound variable or has another constructor on top. Equal
// operands are counted and cancel. What is left goes to operand_unification.hpp, unless counting settles it.

#include "theories/axioms/operand_equations.hpp"

#include <algorithm>
#include <numeric>

#include "engine/base/limits/polling.hpp"
#include "engine/language/program/canonical.hpp"
#include "engine/language/terms/walk.hpp"
#include "theories/axioms/operand_unification.hpp"

namespace retort {
namespace {

/// Appends the leaves of the value, as far as it is evaluated.
void add_leaves(const Machine& machine, Symbol head, Term value, std::vector<Term>& leaves) {
  for (std::vector<Term> pending{machine.resolve(value)}; !pending.empty(); machine.poll()) {
    const Term part = pending.back();
    pending.pop_back();
    if (machine.head(part) == head) {
      pending.insert(pending.end(), {machine.argument(part, 1), machine.argument(part, 0)});
    } else {
      leaves.push_back(part);
    }
  }
}

/// The different operands, each with its copies on the left less those on the right, unless that is 0. Two
/// copies of one data term stay equal whatever is bound. Suspensions never cancel: they may fail.
std::vector<Summand> summands_of(Machine& machine, std::span<const Term> operands, std::size_t on_left) {
  Term list = Term::constant(builtin::nil);
  for (std::size_t i = operands.size(); i-- > 0;)
    list = machine.construct(builtin::cons, {operands[i], list});
  std::vector<Term> unknowns;
  const std::vector<Term> frozen =
      unchain(builtin::cons, machine.freeze(list, unknowns), machine.budget).items;
  const auto is_suspended = [&](std::size_t unknown) { return machine.is_suspended(unknowns[unknown]); };

  std::vector<Summand> summands;
  absl::flat_hash_map<Term, std::size_t> places;
  for (const std::size_t i : polled_below(operands.size(), machine.budget)) {
    const Term key = canonical(machine.program, frozen[i], machine.budget);
    const bool is_data = key.is_ground() || std::ranges::none_of(variables_of(key), is_suspended);
    const std::size_t place =
        is_data ? places.try_emplace(key, summands.size()).first->second : summands.size();
    if (place == summands.size()) {
      using Kind = Summand::Kind;
      const bool is_fixed = key.is_ground() && is_decided(machine.program, key, machine.budget);
      summands.push_back({key.is_ground() ? key : operands[i], is_fixed            ? Kind::fixed
                                                               : key.is_variable() ? Kind::variable
                                                                                   : Kind::open});
    }
    summands[place].copies += i < on_left ? 1 : -1;
  }
  std::erase_if(summands, [](const Summand& summand) { return summand.copies == 0; });
  return summands;
}

/// One side of an equation, after cancelling.
struct Tally {
  std::vector<Term> operands;
  bool has_variable = false;
};

Tally tally_of(std::span<const Summand> summands, std::int64_t sign) {
  Tally side;
  for (const Summand& summand : summands) {
    if (sign * summand.copies < 0) continue;
    side.operands.insert(side.operands.end(), sign * summand.copies, summand.value);
    side.has_variable = side.has_variable || summand.kind == Summand::Kind::variable;
  }
  return side;
}

/// Whether the variables could make up each difference in numbers, of which they can only move multiples.
bool is_divisible(std::span<const Summand> summands) {
  std::int64_t unit = 0;
  std::int64_t total = 0;
  for (const Summand& summand : summands) {
    if (summand.kind == Summand::Kind::variable) unit = std::gcd(unit, summand.copies);
    total += summand.copies;
  }
  const auto is_multiple = [&](std::int64_t copies) { return unit == 0 ? copies == 0 : copies % unit == 0; };
  return is_multiple(total) && (std::ranges::count(summands, Summand::Kind::open, &Summand::kind) > 0 ||
                                std::ranges::all_of(summands, is_multiple, &Summand::copies));
}

// Arguments: the constructor, and the two sides.
void cancel_operands(Machine& machine, std::span<const Term> arguments) {
  const Symbol head = arguments[0].symbol();
  std::vector<Term> operands;
  add_leaves(machine, head, arguments[1], operands);
  const std::size_t on_left = operands.size();
  add_leaves(machine, head, arguments[2], operands);
  machine.steps += operands.size();
  std::vector<Summand> summands = summands_of(machine, operands, on_left);
  if (summands.empty()) return;

  const Tally left = tally_of(summands, 1);
  const Tally right = tally_of(summands, -1);
  const auto is_too_short = [](const Tally& one, const Tally& other) {
    return !one.has_variable && one.operands.size() < other.operands.size();
  };
  if (is_too_short(left, right) || is_too_short(right, left) || !is_divisible(summands))
    return machine.fail();
  if (left.operands.size() == 1 || right.operands.size() == 1)
    return machine.then_join(sum_of(machine, head, left.operands), sum_of(machine, head, right.operands));
  unify_operands(machine, head, std::move(summands));
}

// The same. An operand that no variable can affect is evaluated now, and not again for each partner that it
// is tried with. The equation needs it in full, so only the order of work changes.
void evaluate_closed_operands(Machine& machine, std::span<const Term> arguments) {
  machine.then(cancel_operands, arguments);
  if (!machine.uses(MachineShortCut::closed_first)) return;
  std::vector<Term> operands;
  for (const Term side : arguments.subspan(1)) add_leaves(machine, arguments[0].symbol(), side, operands);
  for (auto operand = operands.rbegin(); operand != operands.rend(); ++operand)
    if (cell::is_cell(*operand) && machine.is_closed(*operand)) machine.then_normalise(*operand);
}

/// One side, as far as it has been evaluated.
struct Frontier {
  Term unread;         ///< A list of records, each with a subtree.
  std::size_t length;  ///< The leaves so far, those subtrees included.
  bool has_variable;

  /// Reads on while the first subtree is evaluated, and says whether it was.
  bool advance(Machine& machine, Symbol head) {
    const Term before = unread;
    for (; unread != cell::none && !machine.is_suspended(machine.argument(unread, 0)); machine.poll()) {
      const Term part = machine.argument(unread, 0);
      unread = machine.argument(unread, 1);
      has_variable = has_variable || machine.is_free(part);
      if (machine.head(part) != head) continue;
      unread =
          machine.record({machine.argument(part, 0), machine.record({machine.argument(part, 1), unread})});
      ++length;
    }
    return unread != before;
  }

  /// Whatever is still evaluated only adds operands.
  bool has_outgrown(const Frontier& other) const {
    return other.unread == cell::none && !other.has_variable && length > other.length;
  }
};

// Evaluates the two sides in step, so that an endless one can fail to equal a finite one. Arguments: the
// constructor and the two sides, then a `Frontier` for each.
void follow_operands(Machine& machine, std::span<const Term> arguments) {
  const auto frontier_at = [&](std::size_t i) {
    return Frontier{arguments[i], cell::number_of(arguments[i + 1]), arguments[i + 2] == Term::boolean(true)};
  };
  Frontier a = frontier_at(3);
  Frontier b = frontier_at(6);
  const bool a_moved = a.advance(machine, arguments[0].symbol());
  const bool b_moved = b.advance(machine, arguments[0].symbol());
  if (a.has_outgrown(b) || b.has_outgrown(a)) return machine.fail();
  if (a.unread == cell::none && b.unread == cell::none)
    return machine.then(evaluate_closed_operands, arguments.first(3));
  if (a_moved || b_moved)
    return machine.then(follow_operands, {arguments[0], arguments[1], arguments[2], a.unread,
                                          cell::number(a.length), Term::boolean(a.has_variable), b.unread,
                                          cell::number(b.length), Term::boolean(b.has_variable)});
  const bool left_first = b.unread == cell::none || (a.unread != cell::none && a.length <= b.length);
  Term next = machine.argument(left_first ? a.unread : b.unread, 0);
  machine.demand(next);
}

}  // namespace

void join_operands(Machine& machine, Symbol head, Term a, Term b) {
  constexpr Term no = Term::boolean(false);
  machine.then(follow_operands, {Term::constant(head), a, b, machine.record({a, cell::none}), cell::number(1),
                                 no, machine.record({b, cell::none}), cell::number(1), no});
}

}  // namespace retort

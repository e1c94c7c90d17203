// In a solution, each value occurs equally often on the two sides. So the solution falls into *groups*: some
// summands that become one value, and so many copies of that value in each variable that the sides balance.
// Groups that cannot be split further suffice.
//
// The first summand that is in no group leads the next. While the group has a surplus on one side, it takes
// in a summand of the other, each side in the order of the list, so that no group is built twice. A surplus
// that comes back shows a group that can be split, which is what bounds the search. When only variables are
// left, any of the minimal balances among them may get a new variable as its value, provided that none stays
// empty.

#include "theories/axioms/operand_unification.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "engine/base/limits/polling.hpp"
#include "theories/axioms/balances.hpp"
#include "theories/axioms/operand_equations.hpp"

namespace retort {
namespace {

/// A record on the heap: the constructor, where the open summands end, where the variables start, and then
/// these words for each summand.
class Equation {
 public:
  /// The flag is a variable of the machine, bound once the summand is in a group, so that backtracking clears
  /// it. `later` counts the copies of this summand and the following ones, variables apart.
  enum Word : std::size_t { value_word, is_fixed_word, copies_word, flag_word, later_word, words };
  static constexpr std::size_t fields = 3;

  Equation(Machine& machine, Term record) : machine_(machine), record_(record) {}

  Term record() const { return record_; }
  Symbol head() const { return machine_.argument(record_, 0).symbol(); }
  std::size_t end_of_open() const { return cell::number_of(machine_.argument(record_, 1)); }
  std::size_t first_variable() const { return cell::number_of(machine_.argument(record_, 2)); }
  std::size_t size() const { return (machine_.arity(record_) - fields) / words; }

  Term value(std::size_t i) const { return word(i, value_word); }
  bool is_fixed(std::size_t i) const { return word(i, is_fixed_word) == Term::boolean(true); }
  std::int64_t copies(std::size_t i) const { return word(i, copies_word).as_small(); }
  std::int64_t later(std::size_t i) const { return word(i, later_word).as_small(); }
  bool is_placed(std::size_t i) const { return !machine_.is_free(word(i, flag_word)); }
  void place(std::size_t i) const {
    if (!is_placed(i)) machine_.bind(word(i, flag_word), cell::none);
  }

 private:
  Term word(std::size_t i, Word which) const {
    return machine_.argument(record_, fields + i * words + which);
  }

  Machine& machine_;
  Term record_;
};

/// A group in the making, as the arguments of a routine.
struct Group {
  Term equation;
  Term shares;  ///< A list of records: the place of a variable, and one operand that it gets.
  std::size_t leader;
  std::int64_t surplus;
  Term surpluses;                   ///< A list of the earlier ones.
  bool has_turned;                  ///< Whether the surplus has changed sides. Until then it only shrinks.
  std::array<std::size_t, 2> next;  ///< The first summand that the left may still add, and the right.

  static Group read(std::span<const Term> words) {
    return {words[0],
            words[1],
            cell::number_of(words[2]),
            words[3].as_small(),
            words[4],
            words[5] == Term::boolean(true),
            {cell::number_of(words[6]), cell::number_of(words[7])}};
  }
  std::array<Term, 8> written() const {
    return {equation,
            shares,
            cell::number(leader),
            Term::small(surplus),
            surpluses,
            Term::boolean(has_turned),
            cell::number(next[0]),
            cell::number(next[1])};
  }
  std::size_t& next_of_short_side() { return next[surplus > 0 ? 1 : 0]; }
};

void bind_variables(Machine& machine, Equation equation, Term shares) {
  std::vector<std::vector<Term>> operands(equation.size() - equation.first_variable());
  for (; shares != cell::none; shares = machine.argument(shares, 2), machine.poll())
    operands[cell::number_of(machine.argument(shares, 0)) - equation.first_variable()].push_back(
        machine.argument(shares, 1));
  if (std::ranges::any_of(operands, &std::vector<Term>::empty)) return machine.fail();
  for (std::size_t i = operands.size(); i-- > 0;)
    machine.then_join(equation.value(equation.first_variable() + i),
                      sum_of(machine, equation.head(), operands[i]));
}

// Arguments: the equation, the shares, and a list of records, each with a balance that may still be used and
// the variables for which it is the last.
void choose_balances(Machine& machine, std::span<const Term> arguments) {
  const Equation equation(machine, arguments[0]);
  Term shares = arguments[1];
  if (arguments[2] == cell::none) return bind_variables(machine, equation, shares);
  const Term balance = machine.argument(arguments[2], 0);
  const Term last_for = machine.argument(arguments[2], 1);
  const Term further = machine.argument(arguments[2], 2);
  bool is_needed = false;
  for (std::size_t i = 0; i < machine.arity(last_for); ++i)
    is_needed = is_needed || !equation.is_placed(cell::number_of(machine.argument(last_for, i)));
  if (!is_needed) machine.or_else(choose_balances, {arguments[0], shares, further});
  ++machine.counters.mutations;
  const Term common = machine.fresh();
  for (std::size_t i = 0; i < machine.arity(balance); ++i) {
    equation.place(cell::number_of(machine.argument(balance, i)));
    shares = machine.record({machine.argument(balance, i), common, shares});
  }
  machine.then(choose_balances, {arguments[0], shares, further});
}

/// On the heap, a balance lists the place of each variable as often as that gets the value.
void balance_variables(Machine& machine, Equation equation, Term shares) {
  std::vector<std::int64_t> coefficients;
  for (std::size_t i = equation.first_variable(); i < equation.size(); ++i)
    coefficients.push_back(equation.copies(i));
  Term balances = cell::none;
  std::vector<bool> is_covered(coefficients.size());
  for (const Balance& balance : polled(minimal_balances(coefficients, machine.budget), machine.budget)) {
    std::vector<Term> places;
    std::vector<Term> last_for;
    for (std::size_t i = 0; i < balance.size(); ++i) {
      if (balance[i] == 0) continue;
      places.insert(places.end(), balance[i], cell::number(equation.first_variable() + i));
      if (!is_covered[i]) last_for.push_back(places.back());
      is_covered[i] = true;
    }
    balances = machine.record({machine.record(places), machine.record(last_for), balances});
  }
  machine.then(choose_balances, {equation.record(), shares, balances});
}

/// Where all variables are on one side, only the summands from `leader` on can fill those that are still
/// empty.
bool can_fill_variables(Equation equation, std::size_t leader) {
  std::int64_t wanted = 0;
  for (std::size_t i = equation.first_variable(); i < equation.size(); ++i) {
    if ((equation.copies(i) > 0) != (equation.copies(equation.first_variable()) > 0)) return true;
    if (!equation.is_placed(i)) wanted += std::abs(equation.copies(i));
  }
  return wanted <= equation.later(leader);
}

/// A variable may also occur within an operand, and get its value there. If nothing has been shared out yet,
/// what is left is an equation of its own, in which that value cancels.
bool starts_afresh(Machine& machine, Equation equation, Term shares) {
  bool has_bound_variable = false;
  for (std::size_t i = equation.first_variable(); i < equation.size(); ++i)
    has_bound_variable = has_bound_variable || !machine.is_free(equation.value(i));
  if (shares != cell::none || !has_bound_variable) return false;
  std::array<std::vector<Term>, 2> sides;
  for (std::size_t i = 0; i < equation.size(); ++i) {
    std::vector<Term>& side = sides[equation.copies(i) > 0 ? 0 : 1];
    if (!equation.is_placed(i)) side.insert(side.end(), std::abs(equation.copies(i)), equation.value(i));
  }
  if (sides[0].empty() || sides[1].empty()) return false;
  join_operands(machine, equation.head(), sum_of(machine, equation.head(), sides[0]),
                sum_of(machine, equation.head(), sides[1]));
  return true;
}

std::size_t next_member(Machine& machine, const Group& group, std::size_t from) {
  const Equation equation(machine, group.equation);
  for (; from < equation.size(); ++from, machine.poll()) {
    if ((equation.copies(from) > 0) == (group.surplus > 0)) continue;
    if (from >= equation.first_variable()) break;
    if (equation.is_placed(from) || (equation.is_fixed(from) && equation.is_fixed(group.leader))) continue;
    if (machine.compare_now(equation.value(group.leader), equation.value(from)) !=
        Machine::Likeness::different)
      break;
  }
  return from;
}

void grow_group(Machine& machine, std::span<const Term> arguments);

// Arguments: the equation, the shares, and the first summand that may be in no group.
void start_group(Machine& machine, std::span<const Term> arguments) {
  const Equation equation(machine, arguments[0]);
  if (starts_afresh(machine, equation, arguments[1])) return;
  std::size_t leader = cell::number_of(arguments[2]);
  while (leader < equation.first_variable() && equation.is_placed(leader)) ++leader;
  if (leader == equation.first_variable()) return balance_variables(machine, equation, arguments[1]);
  if (!can_fill_variables(equation, leader)) return machine.fail();
  const std::size_t next = leader < equation.end_of_open() ? leader + 1 : equation.first_variable();
  equation.place(leader);
  machine.then(
      grow_group,
      Group{arguments[0], arguments[1], leader, equation.copies(leader), cell::none, false, {next, next}}
          .written());
}

bool has_come_back(const Machine& machine, const Group& group) {
  for (Term earlier = group.has_turned ? group.surpluses : cell::none; earlier != cell::none;
       earlier = machine.argument(earlier, 1))
    if (machine.argument(earlier, 0).as_small() == group.surplus) return true;
  return false;
}

// Arguments: a `Group`.
void grow_group(Machine& machine, std::span<const Term> arguments) {
  Group group = Group::read(arguments);
  const Equation equation(machine, group.equation);
  if (group.surplus == 0)
    return machine.then(start_group, {group.equation, group.shares, cell::number(group.leader + 1)});
  const std::size_t member = next_member(machine, group, group.next_of_short_side());
  if (member == equation.size() || has_come_back(machine, group)) return machine.fail();
  group.next_of_short_side() = next_member(machine, group, member + 1);
  if (group.next_of_short_side() < equation.size()) machine.or_else(grow_group, group.written());

  ++machine.counters.mutations;
  const bool is_variable = member >= equation.first_variable();
  const Term value = equation.value(group.leader);
  equation.place(member);
  group.next_of_short_side() = is_variable ? member : member + 1;
  group.surpluses = machine.record({Term::small(group.surplus), group.surpluses});
  group.has_turned = group.has_turned || std::abs(equation.copies(member)) > std::abs(group.surplus);
  group.surplus += equation.copies(member);
  if (is_variable) group.shares = machine.record({cell::number(member), value, group.shares});
  machine.then(grow_group, group.written());
  if (!is_variable) machine.then_join(value, equation.value(member));
}

}  // namespace

// The summands with the fewest ways come first: the fixed ones that no variable can take, then the open ones.
// The other fixed ones can then only go into variables.
void unify_operands(Machine& machine, Symbol head, std::vector<Summand> summands) {
  using Kind = Summand::Kind;
  std::array<bool, 2> has_variable{};
  for (const Summand& summand : summands)
    if (summand.kind == Kind::variable) has_variable[summand.copies > 0 ? 0 : 1] = true;
  const auto turn = [&](const Summand& summand) {
    if (summand.kind != Kind::fixed) return summand.kind == Kind::open ? 1 : 3;
    return has_variable[summand.copies > 0 ? 1 : 0] ? 2 : 0;
  };
  const auto is_earlier = [&](const Summand& a, const Summand& b) {
    return std::pair(turn(a), std::abs(a.copies)) < std::pair(turn(b), std::abs(b.copies));
  };
  polled_sort(summands, machine.budget, is_earlier, std::ranges::stable_sort);
  const auto end_of_turn = [&](int last) {
    return cell::number(
        std::ranges::count_if(summands, [&](const Summand& summand) { return turn(summand) <= last; }));
  };
  const auto weight = [](const Summand& summand) {
    return summand.kind == Kind::variable ? 0 : std::abs(summand.copies);
  };

  if (Equation::fields + summands.size() * Equation::words > cell::largest_size)
    throw Stopped(StopReason::memory);
  std::vector<Term> words{Term::constant(head), end_of_turn(1), end_of_turn(2)};
  std::int64_t later = 0;
  for (const Summand& summand : summands) later += weight(summand);
  for (const Summand& summand : summands) {
    words.insert(words.end(), {summand.value, Term::boolean(summand.kind == Kind::fixed),
                               Term::small(summand.copies), machine.fresh(), Term::small(later)});
    later -= weight(summand);
  }
  machine.then(start_group, {machine.record(words), cell::none, cell::number(0)});
}

Term sum_of(Machine& machine, Symbol head, std::span<const Term> operands) {
  Term sum = operands.back();
  for (std::size_t i = operands.size() - 1; i-- > 0; machine.poll())
    sum = machine.construct(head, {operands[i], sum});
  return sum;
}

}  // namespace retort

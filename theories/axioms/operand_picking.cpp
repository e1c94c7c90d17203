// A value is searched as a tree, a row of its leaves at a time. The evaluated operands of a row are offered
// first. Then each other leaf is entered in turn, and gives a row of its own: a suspension, an unbound
// variable, or a subtree that did not fit. The operands that are left over are joined only if they are
// needed. A sorted tree of ground operands is one row, however long.

#include "theories/axioms/operand_picking.hpp"

#include <algorithm>

#include <absl/container/inlined_vector.h>

namespace retort {
namespace {

/// Joining the other operands copies a row, so a short one makes an early operand cheap to take.
constexpr std::size_t longest_operand_row = 64;
/// How far back an operand is compared for a repeat. A ground term has its repeats side by side.
constexpr std::size_t repeated_operand_window = 32;

/// A record on the heap: these fields, then the leaves, of which the evaluated operands come first. A row
/// with no count of operands has one leaf, a sorted tree, and stands for that tree's operands.
class OperandRow {
 public:
  enum Field : std::size_t { head_field, hint_field, outer_field, place_field, operands_field, fields };

  OperandRow(const Machine& machine, Term record) : machine_(&machine), record_(record) {}

  bool exists() const { return record_ != cell::none; }
  Term record() const { return record_; }
  Symbol head() const { return field(head_field).symbol(); }
  Term hint() const { return field(hint_field); }
  /// This row stands for the leaf at `place` in the `outer` one.
  OperandRow outer() const { return {*machine_, field(outer_field)}; }
  std::size_t place() const { return cell::number_of(field(place_field)); }
  bool is_sorted() const { return field(operands_field) == cell::none; }
  SortedTree sorted() const { return machine_->tree_in(field(fields)); }
  std::size_t operands() const { return is_sorted() ? size() : cell::number_of(field(operands_field)); }
  std::size_t size() const { return is_sorted() ? sorted().size() : machine_->arity(record_) - fields; }
  Term operator[](std::size_t position) const {
    return is_sorted() ? sorted()[position] : field(fields + position);
  }

 private:
  Term field(std::size_t which) const { return machine_->argument(record_, which); }

  const Machine* machine_;
  Term record_;
};

// An operand that is the same term as one that is offered earlier would give the same form.
bool is_repeat(const Machine& machine, OperandRow row, std::size_t position) {
  const Term operand = row[position];
  std::size_t window = repeated_operand_window;
  while (true) {
    for (; position > 0 && window > 0; --window)
      if (machine.compare_now(operand, row[--position]) <= Machine::Likeness::shared) return true;
    row = row.outer();
    if (!row.exists() || window-- == 0) return false;
    position = row.operands();
  }
}

// The operands with the hint's constructor stand together, and so do equal ones.
std::size_t next_sorted_leaf(Machine& machine, OperandRow row, std::size_t from) {
  const SortedTree tree = row.sorted();
  std::size_t end = tree.size();
  if (const std::optional<Symbol> head = machine.head(row.hint()); head && !head->is_algebraic()) {
    const Term top = Term::constant(*head);
    from = std::max(from, tree.partition_point([&](Term operand) { return TermLess()(operand.top(), top); }));
    end = tree.partition_point([&](Term operand) { return !TermLess()(top, operand.top()); });
  }
  if (!cell::is_cell(row.hint()) && !row.hint().is_variable() && row.hint().is_plain()) {
    from = std::max(from, tree.count_below(row.hint()));
    end = tree.count_up_to(row.hint());
  }
  for (; from < end; from = tree.count_up_to(tree[from]), machine.poll()) {
    if (machine.compare_now(row.hint(), tree[from]) == Machine::Likeness::different) continue;
    if (from == 0 || tree[from - 1] != tree[from]) return from;
    machine.counters.duplicates += tree.count_up_to(tree[from]) - from;
  }
  return tree.size();
}

std::size_t next_leaf(Machine& machine, OperandRow row, std::size_t from) {
  if (row.is_sorted()) return next_sorted_leaf(machine, row, from);
  for (; from < row.operands(); ++from) {
    if (machine.compare_now(row.hint(), row[from]) == Machine::Likeness::different) continue;
    if (!is_repeat(machine, row, from)) break;
    ++machine.counters.duplicates;
  }
  return from;
}

// Arguments: a row, and the position to leave out of it. The last leaf of the innermost row stays last, so a
// chain's far end is shared and not entered.
void give_other_operands(Machine& machine, std::span<const Term> arguments) {
  std::optional<Term> others;
  std::size_t left_out = cell::number_of(arguments[1]);
  for (OperandRow row(machine, arguments[0]); row.exists(); left_out = row.place(), row = row.outer()) {
    if (row.is_sorted()) {
      others = machine.collection_of(row.head(), row.sorted().without(left_out));
      continue;
    }
    machine.poll(row.size());
    for (std::size_t position = row.size(); position-- > 0;)
      if (position != left_out)
        others = others ? machine.construct(row.head(), {row[position], *others}) : row[position];
  }
  machine.then_evaluate(*others);
}

Term others_than(Machine& machine, OperandRow row, std::size_t position) {
  return machine.suspend(give_other_operands, {row.record(), cell::number(position)});
}

// Arguments: a row, and a position in it.
void give_leaf(Machine& machine, std::span<const Term> arguments) {
  const OperandRow row(machine, arguments[0]);
  const std::size_t position = cell::number_of(arguments[1]);
  ++machine.counters.mutations;
  machine.give(machine.construct(row.head(), {row[position], others_than(machine, row, position)}));
}

// The same, of an unbound variable, which here stands for several operands and gives up one of them.
void give_part_of_variable(Machine& machine, std::span<const Term> arguments) {
  const OperandRow row(machine, arguments[0]);
  const std::size_t position = cell::number_of(arguments[1]);
  const Term halves = machine.construct_open(row.head());
  machine.bind(row[position], halves);
  ++machine.counters.mutations;
  const Term others =
      machine.construct(row.head(), {machine.argument(halves, 1), others_than(machine, row, position)});
  machine.give(machine.construct(row.head(), {machine.argument(halves, 0), others}));
}

void open_row(Machine& machine, Symbol head, Term tree, Term hint, Term outer, std::size_t place);

// The same, of any leaf that was no evaluated operand.
void enter_leaf(Machine& machine, std::span<const Term> arguments) {
  const OperandRow row(machine, arguments[0]);
  const std::size_t position = cell::number_of(arguments[1]);
  Term leaf = row[position];
  if (!machine.demand(leaf)) return;
  if (!machine.is_free(leaf)) return open_row(machine, row.head(), leaf, row.hint(), row.record(), position);
  machine.or_else(give_part_of_variable, arguments);
  give_leaf(machine, arguments);
}

// The same. The next leaf is found beforehand, so that the last one leaves no choice behind.
void try_leaf(Machine& machine, std::span<const Term> arguments) {
  const OperandRow row(machine, arguments[0]);
  const std::size_t position = cell::number_of(arguments[1]);
  if (const std::size_t next = next_leaf(machine, row, position + 1); next < row.size())
    machine.or_else(try_leaf, {row.record(), cell::number(next)});
  machine.then(position < row.operands() ? give_leaf : enter_leaf, arguments);
}

void open_row(Machine& machine, Symbol head, Term tree, Term hint, Term outer, std::size_t place) {
  using Leaves = absl::InlinedVector<Term, OperandRow::fields + longest_operand_row>;
  Leaves words{Term::constant(head), hint, outer, cell::number(place), cell::none};
  Leaves unopened;
  std::size_t room = longest_operand_row - 1;
  for (Leaves pending{tree}; !pending.empty();) {
    const Term part = pending.back();
    pending.pop_back();
    const std::optional<Symbol> top = machine.head(part);
    if (top == head && room > 0 && !machine.is_tree(part)) {
      --room;
      pending.insert(pending.end(), {machine.argument(part, 1), machine.argument(part, 0)});
    } else {
      (top && top != head ? words : unopened).push_back(part);
    }
  }
  if (!machine.is_tree(tree) || machine.head(tree) != head)
    words[OperandRow::operands_field] = cell::number(words.size() - OperandRow::fields);
  words.insert(words.end(), unopened.begin(), unopened.end());
  const OperandRow row(machine, machine.record(words));
  const std::size_t first = next_leaf(machine, row, 0);
  if (first == row.size()) return machine.fail();
  machine.then(try_leaf, {row.record(), cell::number(first)});
}

/// Runs the routine on the hint and on the form that the frames above it give, which may be a promise.
void then_with_form(Machine& machine, Machine::Routine* routine, Term hint) {
  const auto pass_on = [](Machine& later, std::span<const Term> kept) {
    later.then(cell::pointer_of<Machine::Routine>(kept[0]), {kept[1], later.result()});
  };
  machine.then(pass_on, {cell::pointer(routine), hint});
}

// Arguments: a ground hint, and a form whose second argument is what the hint's operands left over.
void give_hint_and_others(Machine& machine, std::span<const Term> arguments) {
  if (Term form = arguments[1]; machine.demand(form))
    machine.give(machine.construct(arguments[0].symbol(), {arguments[0], machine.argument(form, 1)}));
}

// Arguments: a ground hint whose first operand has been found, and the value to take its others from.
void pick_further(Machine& machine, std::span<const Term> arguments);

// Arguments: a ground hint of several operands, and a form that may have the first of them in front.
void pick_after_first(Machine& machine, std::span<const Term> arguments) {
  Term form = arguments[1];
  if (!machine.demand(form)) return;
  machine.then(pick_further, {arguments[0], machine.argument(form, 1)});
  machine.then_join(arguments[0][0], machine.argument(form, 0));
}

// Arguments: the last operand of a hint, and a form that may have it in front.
void confirm_last(Machine& machine, std::span<const Term> arguments) {
  Term form = arguments[1];
  if (!machine.demand(form)) return;
  machine.then_evaluate(form);
  machine.then_join(arguments[0], machine.argument(form, 0));
}

void pick_further(Machine& machine, std::span<const Term> arguments) {
  const Symbol head = arguments[0].symbol();
  const Term wanted = arguments[0][1];
  Term value = arguments[1];
  if (!machine.demand(value)) return;
  if (machine.is_free(value)) {
    const Term form = machine.construct(head, {wanted, machine.fresh()});
    machine.bind(value, form);
    return machine.give(form);
  }
  if (machine.head(value) != head) return machine.fail();
  then_with_form(machine, wanted.has_head(head) ? pick_after_first : confirm_last, wanted);
  open_row(machine, head, value, wanted.has_head(head) ? wanted[0] : wanted, cell::none, 0);
}

}  // namespace

// A ground term is a chain of its operands, and the part must equal it, so they are sought one after another.
void pick_operands(Machine& machine, Symbol head, Term value, Term hint) {
  if (machine.head(hint) != head) return open_row(machine, head, value, hint, cell::none, 0);
  then_with_form(machine, give_hint_and_others, hint);
  then_with_form(machine, pick_after_first, hint);
  open_row(machine, head, value, hint[0], cell::none, 0);
}

}  // namespace retort

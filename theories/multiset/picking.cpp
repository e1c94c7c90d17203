// The strategy sees one row at a time: a run of elements whose spine is evaluated. Rows start short and grow,
// so that taking an early element of a large multiset costs little. A long ground end of the collection is
// one row, a tree, in which an element is found and removed in logarithmic time.

#include "theories/multiset/picking.hpp"

#include <algorithm>

#include <absl/container/inlined_vector.h>

#include "engine/base/source/diagnostic.hpp"
#include "theories/multiset/row.hpp"

namespace retort {
namespace {

// Arguments: a row, the position to leave out of it, and what follows it.
void give_the_others(Machine& machine, std::span<const Term> arguments) {
  const Symbol cons = Row(machine, arguments[0]).theory().cons();
  Term others = arguments[2];
  std::size_t left_out = cell::number_of(arguments[1]);
  Row row(machine, arguments[0]);
  if (row.is_tree()) {
    others = machine.collection_of(cons, row.tree().without(std::exchange(left_out, tuning::longest_row)));
    row = row.previous();
  }
  for (; row.exists(); row = row.previous(), left_out = tuning::longest_row) {
    machine.poll(row.size());
    for (std::size_t position = row.size(); position-- > 0;)
      if (position != left_out) others = machine.construct(cons, {row[position], others});
  }
  machine.then_evaluate(others);
}

struct Offer {
  std::size_t position;
  std::size_t cursor;
};

std::optional<Offer> ask_strategy(Machine& machine, Row row, std::size_t cursor) {
  RowElements elements(machine, row);
  machine.poll(std::min(elements.size(), tuning::longest_row));
  const auto position = machine.strategy.next(elements, cursor);
  if (!position) return std::nullopt;
  if (*position >= elements.size())
    fail_running({}, "the mutation strategy offered a position past the last element");
  return Offer{elements.origin(*position), cursor};
}

void start_row(Machine& machine, const CollectionTheory& theory, Term collection, Term hint, Term previous);

void next_row(Machine& machine, std::span<const Term> arguments) {
  const Row row(machine, arguments[0]);
  if (Term tail = row.tail(); machine.demand(tail))
    start_row(machine, row.theory(), tail, row.hint(), row.record());
}

void take_next_offer(Machine& machine, std::span<const Term> arguments);

// The strategy is asked one element ahead, so that the last one leaves no choice behind.
void take_offer(Machine& machine, Row row, Offer offer) {
  const CollectionTheory& theory = row.theory();
  if (const auto next = ask_strategy(machine, row, offer.cursor)) {
    // A cursor is the strategy's own, and may use all of its bits.
    machine.or_else(take_next_offer,
                    {row.record(), cell::number(next->position), cell::number(next->cursor >> 32),
                     cell::number(next->cursor & UINT32_MAX)});
  } else if (row.tail() != theory.nil()) {
    machine.or_else(next_row, {row.record()});
  }
  ++machine.counters.mutations;
  const bool is_alone = row.size() == 1 && !row.previous().exists();
  const Term others =
      is_alone ? row.tail()
               : machine.suspend(give_the_others, {row.record(), cell::number(offer.position), row.tail()});
  machine.give(machine.construct(theory.cons(), {row[offer.position], others}));
}

void take_next_offer(Machine& machine, std::span<const Term> arguments) {
  take_offer(
      machine, {machine, arguments[0]},
      {cell::number_of(arguments[1]), cell::number_of(arguments[2]) << 32 | cell::number_of(arguments[3])});
}

void extend_tail(Machine& machine, const CollectionTheory& theory, Term tail, Term previous) {
  const Term longer = machine.construct_open(theory.cons());
  machine.bind(tail, longer);
  ++machine.counters.mutations;
  if (previous == cell::none) return machine.give(longer);
  const Term others = machine.suspend(
      give_the_others, {previous, cell::number(tuning::longest_row), machine.argument(longer, 1)});
  machine.give(machine.construct(theory.cons(), {machine.argument(longer, 0), others}));
}

// A chain is made a tree only once a row has been passed, or if a few cells alone stand in front of a tree.
// So the attempt costs no more than what a failed match would go on to scan.
Row make_row(Machine& machine, const CollectionTheory& theory, Term collection, Term hint, Row previous) {
  absl::InlinedVector<Term, Row::fields + tuning::shortest_row> words{
      cell::pointer(&theory), hint, previous.record(), theory.nil(), cell::none};
  const std::size_t length = previous.exists() ? std::clamp(tuning::row_growth * previous.size(),
                                                            tuning::shortest_row, tuning::longest_row)
                                               : tuning::shortest_row;
  Term rest = collection;
  for (; words.size() < Row::fields + length && machine.head(rest) == theory.cons() && !machine.is_tree(rest);
       rest = machine.argument(rest, 1))
    words.push_back(machine.argument(rest, 0));
  words[Row::tail_field] = rest;

  const bool is_second = previous.exists() && !previous.previous().exists();
  const bool tries_tree = machine.is_tree(rest) ||
                          (is_second && machine.is_worth_a_tree(words.size() - Row::fields)) ||
                          machine.is_worth_a_tree(0);
  if (const std::optional<SortedTree> tree = tries_tree ? machine.tree_of(collection) : std::nullopt) {
    words.resize(Row::fields);
    words[Row::tail_field] = theory.nil();
    words[Row::tree_field] = tree->root();
  }
  return {machine, machine.record(words)};
}

void start_row(Machine& machine, const CollectionTheory& theory, Term collection, Term hint, Term previous) {
  if (machine.is_free(collection)) return extend_tail(machine, theory, collection, previous);
  if (collection == theory.nil()) return machine.fail();
  const Row row = make_row(machine, theory, collection, hint, {machine, previous});
  if (!row.is_tree()) machine.steps += row.size() / tuning::shortest_row;
  if (const auto offer = ask_strategy(machine, row, 0)) return take_offer(machine, row, *offer);
  machine.then(next_row, {row.record()});
}

}  // namespace

void pick_element(Machine& machine, const CollectionTheory& theory, Term collection, Term hint) {
  start_row(machine, theory, collection, hint, cell::none);
}

}  // namespace retort

// The strategy sees one row at a time: a run of elements whose spine is evaluated. Rows start short and grow,
// so that taking an early element of a large multiset costs little.

#include "theories/multiset/picking.hpp"

#include <algorithm>
#include <numeric>

#include <absl/container/inlined_vector.h>

#include "engine/base/source/diagnostic.hpp"

namespace retort {
namespace {

/// A record on the heap: these fields, then the elements.
class Row {
 public:
  enum Field : std::size_t { theory_field, hint_field, previous_field, tail_field, fields };

  Row(const Machine& machine, Term record) : machine_(&machine), record_(record) {}

  bool exists() const { return record_ != cell::none; }
  Term record() const { return record_; }
  const CollectionTheory& theory() const {
    return *cell::pointer_of<const CollectionTheory>(field(theory_field));
  }
  Term hint() const { return field(hint_field); }
  Row previous() const { return {*machine_, field(previous_field)}; }
  Term tail() const { return field(tail_field); }
  std::size_t size() const { return machine_->arity(record_) - fields; }
  Term operator[](std::size_t position) const { return field(fields + position); }

 private:
  Term field(std::size_t which) const { return machine_->argument(record_, which); }

  const Machine* machine_;
  Term record_;
};

class RowElements final : public Elements {
 public:
  RowElements(Machine& machine, Row row) : machine_(machine), row_(row), size_(row.size()) {}

  std::size_t size() const override { return size_; }

  std::optional<Term> value(std::size_t position) override {
    const Term element = row_[origin(position)];
    return cell::is_cell(element) ? machine_.ground_term(element) : element;
  }

  void swap(std::size_t position) override {
    if (order_.empty()) {
      order_.resize(size_);
      std::iota(order_.begin(), order_.end(), 0);
    }
    std::swap(order_.at(position), order_.at(position + 1));
    ++machine_.counters.mutations;
  }

  std::size_t next_distinct(std::size_t from) override { return next(from, bytecode::wildcard); }
  std::size_t next_indexed(std::size_t from) override { return next(from, row_.hint()); }

  std::size_t origin(std::size_t position) const { return order_.empty() ? position : order_.at(position); }

 private:
  std::size_t next(std::size_t from, Term hint) {
    for (; from < size_; ++from) {
      const Term element = row_[origin(from)];
      if (hint != bytecode::wildcard && machine_.compare_now(hint, element) == Machine::Likeness::different)
        continue;
      if (!repeats(element, from)) return from;
      ++machine_.counters.duplicates;
    }
    return size_;
  }

  // An element that is the same term as an earlier one would give the same pick and the same rest.
  bool repeats(Term element, std::size_t position) const {
    const auto equals = [&](Term other) {
      if (!cell::is_cell(element) && !cell::is_cell(other)) return element == other;
      return machine_.compare_now(element, other) <= Machine::Likeness::shared;
    };
    std::size_t window = tuning::repeat_window;
    for (; position > 0 && window > 0; --window)
      if (equals(row_[origin(--position)])) return true;
    for (Row row = row_.previous(); row.exists() && window > 0; row = row.previous())
      for (position = row.size(); position > 0 && window > 0; --window)
        if (equals(row[--position])) return true;
    return false;
  }

  Machine& machine_;
  Row row_;
  std::size_t size_;
  std::vector<std::size_t> order_;  // Empty until the first swap.
};

// Arguments: a row, the position to leave out of it, and what follows it.
void give_the_others(Machine& machine, std::span<const Term> arguments) {
  const Symbol cons = Row(machine, arguments[0]).theory().cons();
  Term others = arguments[2];
  std::size_t left_out = cell::number_of(arguments[1]);
  for (Row row(machine, arguments[0]); row.exists(); row = row.previous(), left_out = tuning::longest_row) {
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
  machine.poll(elements.size());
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

void start_row(Machine& machine, const CollectionTheory& theory, Term collection, Term hint, Term previous) {
  if (machine.is_free(collection)) return extend_tail(machine, theory, collection, previous);
  if (collection == theory.nil()) return machine.fail();
  const std::size_t length = previous == cell::none
                                 ? tuning::shortest_row
                                 : std::clamp(tuning::row_growth * Row(machine, previous).size(),
                                              tuning::shortest_row, tuning::longest_row);
  absl::InlinedVector<Term, Row::fields + tuning::shortest_row> words{cell::pointer(&theory), hint, previous,
                                                                      collection};
  for (; words.size() < Row::fields + length && machine.head(collection) == theory.cons();
       collection = machine.argument(collection, 1))
    words.push_back(machine.argument(collection, 0));
  words[Row::tail_field] = collection;
  const Row row(machine, machine.record(words));
  machine.steps += row.size() / tuning::shortest_row;
  if (const auto offer = ask_strategy(machine, row, 0)) return take_offer(machine, row, *offer);
  machine.then(next_row, {row.record()});
}

}  // namespace

void pick_element(Machine& machine, const CollectionTheory& theory, Term collection, Term hint) {
  start_row(machine, theory, collection, hint, cell::none);
}

}  // namespace retort

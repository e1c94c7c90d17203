// The rows that a firing adds: products, batches, and what it derives.

#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/code/worker.hpp"
#include "theories/reactions/compiler/lowering/entry.hpp"
#include "theories/reactions/compiler/lowering/joins.hpp"

namespace retort::compiled {
namespace {

/// The operands are the ends of the ranges.
Word rows_in_ranges(Worker& worker, std::span<const Word> ends) {
  constexpr double too_many = no_row;
  worker.is_own_failure = true;
  double rows = 1;
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    const std::int64_t first = end_of_range(Term::from_word(ends[i]));
    const std::int64_t last = end_of_range(Term::from_word(ends[i + 1]));
    rows = std::min(too_many, rows * static_cast<double>(Range{.first = first, .last = last}.rows()));
  }
  worker.is_own_failure = false;
  return static_cast<Word>(rows);
}

}  // namespace

JoinLowering::Added JoinLowering::evaluate(const Addition& addition, Room& room) {
  const Label undefined = next_of(steps_.size() - 1);
  Added added{&addition};
  for (const Term cell : addition.cells) {
    const auto varies = [&](const Batch::Range& range) { return mentions(cell, range.variable); };
    added.cells.push_back(
        std::ranges::any_of(addition.ranges, varies) ? Operand() : scope_.product(cell, calls(), undefined));
  }
  added.count = scope_.product(addition.count, calls(), undefined);
  if (!addition.count.is_small())
    code_.serve_if(code_.compute(Op::bit_and, added.count, constant(1)), Test::unequal, constant(0),
                   count_failure(), {}, steps_.back().failure);
  for (const Batch::Range& range : addition.ranges)
    added.ends.insert(added.ends.end(), {scope_.product(range.first, calls(), undefined),
                                         scope_.product(range.last, calls(), undefined)});
  const Operand rows =
      added.ends.empty() ? constant(1) : code_.serve(rows_in_ranges, added.ends, steps_.back().failure);
  for (const std::size_t relation : plan_.targets_of(addition)) add_room(room, relation, rows);
  return added;
}

void JoinLowering::add_room(Room& room, std::size_t relation, Operand rows) {
  const auto [known, is_new] = room.try_emplace(relation, rows);
  if (is_new) return;
  Operand& sum = known->second;
  sum = sum.is_constant() && rows.is_constant() ? constant(sum.value + rows.value)
                                                : code_.compute(Op::plus, sum, rows);
}

void JoinLowering::for_each_row(const Added& added,
                                const std::function<void(std::span<const Operand>)>& body) {
  const std::vector<Batch::Range>& ranges = added.addition->ranges;
  if (ranges.empty()) return body(added.cells);
  const unsigned heat = code_.heat;
  const Label done = code_.label();
  for (std::size_t i = 0; i < ranges.size(); ++i)
    code_.emit({.op = Op::compare,
                .operands = {added.ends[2 * i], added.ends[2 * i + 1]},
                .target = done,
                .test = Test::greater,
                .is_small = true});
  std::vector<Label> tops;
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    scope_.bind(ranges[i].variable, code_.copy(added.ends[2 * i]));
    tops.push_back(code_.here());
    ++code_.heat;
  }
  std::vector<Operand> cells = added.cells;
  for (std::size_t column = 0; column < cells.size(); ++column)
    if (cells[column] == Operand())
      cells[column] = scope_.product(added.addition->cells[column], calls(), done);
  body(cells);
  for (std::size_t i = ranges.size(); i-- > 0;) {
    const Label past = code_.label();
    code_.branch(scope_.value(ranges[i].variable), Test::equal, added.ends[2 * i + 1], past);
    code_.update(scope_.value(ranges[i].variable), Op::plus, constant(Term::small(1)));
    code_.jump(tops[i]);
    code_.place(past);
  }
  code_.heat = heat;
  code_.place(done);
}

void JoinLowering::add_row(const Addition& addition, std::span<const Operand> cells, Operand copies) {
  if (kernel_.stage.is_traced) trace_product(addition.shape, cells, copies);
  if (addition.relation) return kernel_.rows(*addition.relation).append(cells, copies);
  const Service add = [&store = kernel_.stage.store, shape = addition.shape](Worker& /*worker*/,
                                                                             std::span<const Word> words) {
    store.add({shape, as_terms(words.subspan(1)), words[0] / 2});
    return Word{0};
  };
  std::vector<Operand> operands{copies};
  operands.insert(operands.end(), cells.begin(), cells.end());
  code_.serve(add, std::move(operands), site_.failure);
}

void JoinLowering::enter(std::size_t relation) {
  if (plan_.relations[relation].eager)
    code_.emit({.op = Op::call,
                .target = steps_.back().failure,
                .callee = &kernel_.stage.entries.routine_for(kernel_.stage, relation)});
}

void JoinLowering::derive(const Added& added, Operand has_added) {
  const std::size_t relation = *added.addition->relation;
  for_each_row(added, [&](std::span<const Operand> cells) {
    const Label is_absent = code_.label();
    const Label done = code_.label();
    kernel_.rows(relation).find(cells, is_absent);
    code_.jump(done);
    code_.place(is_absent);
    if (has_added.is_local()) {
      kernel_.claim_step(site_.failure);
      code_.move(has_added, constant(1));
    }
    add_row(*added.addition, cells, constant(Term::small(1)));
    enter(relation);
    code_.place(done);
  });
}

}  // namespace retort::compiled

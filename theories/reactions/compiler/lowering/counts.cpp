// Rows that stand for many copies: whether there are enough, and how often a match may fire at once.

#include "theories/reactions/compiler/code/worker.hpp"
#include "theories/reactions/compiler/lowering/entry.hpp"
#include "theories/reactions/compiler/lowering/joins.hpp"

namespace retort::compiled {
namespace {

/// A count is a small integer, and so its word is twice the number.
Operand count_word(std::uint64_t copies) {
  return constant(2 * copies);
}

struct Held {
  std::size_t relation;
  std::uint64_t copies;
  bool is_taken;
};

/// The operands are a row and its count for each slot that holds one.
std::uint64_t times_possible(std::span<const Held> slots, std::span<const Word> rows) {
  std::uint64_t times = Term::largest_small;
  for (std::size_t i = 0; i < slots.size(); ++i) {
    std::uint64_t taken = 0;
    std::uint64_t kept = 0;
    for (std::size_t j = 0; j < slots.size(); ++j)
      if (slots[j].relation == slots[i].relation && rows[2 * j] == rows[2 * i])
        (slots[j].is_taken ? taken : kept) += slots[j].copies;
    if (taken != 0) times = std::min(times, (rows[2 * i + 1] / 2 - kept) / taken);
  }
  return times;
}

}  // namespace

Operand JoinLowering::count_at(std::size_t level) const {
  return rows(level).load(rows(level).relation().count_column(), steps_[level].row);
}

void JoinLowering::require_copies(std::size_t level, Label too_few) {
  if (!plan_.is_counted(slot(level).relation) || slot(level).shared) return;
  const Operand left = count_at(level);
  for (std::size_t other = 0; other < level; ++other) {
    if (slot(other).relation != slot(level).relation || slot(other).shared) continue;
    const Label elsewhere = code_.label();
    code_.branch(steps_[other].row, Test::unequal, steps_[level].row, elsewhere);
    code_.branch(left, Test::less, count_word(slot(other).copies), too_few);
    code_.update(left, Op::minus, count_word(slot(other).copies));
    code_.place(elsewhere);
  }
  code_.branch(left, Test::less, count_word(slot(level).copies), too_few);
}

// Firing one match again and again is a run that the reactions allow, for as long as its copies last, if a
// firing neither blocks the next nor lets a lesser priority in. A row that is only given is there before
// each, since the last takes the last copy.
bool JoinLowering::may_fire_in_bulk() const {
  const auto changes_a_row = [&](const Slot& each) {
    return each.removed ? !plan_.is_counted(each.relation) : !each.updates.empty();
  };
  const auto is_blocked = [&](const Forbidden& absence) {
    return plan_.may_add_to(form_, absence.slot.relation);
  };
  return kernel_.is_on(CompiledShortCut::bulk_firing) && std::ranges::any_of(form_.slots, &Slot::removed) &&
         std::ranges::none_of(form_.slots, changes_a_row) &&
         std::ranges::none_of(form_.absences, is_blocked) && form_.derived.empty() && !form_.yields;
}

Operand JoinLowering::times_to_fire() {
  if (!may_fire_in_bulk()) return constant(Term::small(1));
  const Operand times = code_.copy(constant(Term::small(1)));
  const Label done = code_.label();
  std::vector<Held> held;
  std::vector<Operand> operands{kernel_.fired};
  for (std::size_t level = 0; level < steps_.size(); ++level) {
    if (slot(level).shared || !plan_.is_counted(slot(level).relation)) continue;
    held.push_back({slot(level).relation, slot(level).copies, slot(level).removed});
    operands.insert(operands.end(), {steps_[level].row, count_at(level)});
    if (slot(level).removed)
      code_.branch(operands.back(), Test::at_most, count_word(slot(level).copies), done);
  }
  const Service count = [held, &ports = kernel_.stage.ports](Worker& worker, std::span<const Word> words) {
    const std::uint64_t allowed = worker.wants_each_step
                                      ? ports.fired_limit - words[0]
                                      : worker.budget.steps_left() - (words[0] - ports.spent);
    return Term::small(static_cast<std::int64_t>(std::min(times_possible(held, words.subspan(1)), allowed)))
        .word();
  };
  code_.move(times, code_.serve(count, operands, site_.failure));
  code_.place(done);
  return times;
}

Operand JoinLowering::multiply_counts(Operand a, Operand b) {
  if (a == constant(Term::small(1))) return b;
  if (b == constant(Term::small(1))) return a;
  const Operand product = code_.local();
  const Label too_many = code_.label();
  const Label done = code_.label();
  code_.move(product, code_.on_small(Primitive::multiply, a, b, too_many));
  code_.jump(done);
  code_.place(too_many);
  code_.serve(count_failure(), {}, steps_.back().failure);
  code_.place(done);
  return product;
}

void JoinLowering::take_copies(std::size_t level, Operand times, Label some_are_left) {
  const Operand left = code_.compute(Op::minus, count_at(level),
                                     code_.compute(Op::times, times, constant(slot(level).copies)));
  rows(level).store(rows(level).relation().count_column(), steps_[level].row, left);
  code_.branch(left, Test::unequal, constant(0), some_are_left);
}

}  // namespace retort::compiled

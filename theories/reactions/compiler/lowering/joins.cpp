#include "theories/reactions/compiler/lowering/joins.hpp"

#include <algorithm>

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/code/worker.hpp"
#include "theories/reactions/expressions.hpp"

namespace retort::compiled {

bool takes_hints(const Plan& plan, const Join& join) {
  if (!plan.forms[join.form].only_rewrites()) return false;
  if (join.levels.size() < 2 || join.levels[1].access != Level::Access::scan) return false;
  for (std::size_t level = 2; level < join.levels.size(); ++level)
    if (plan.slot_of(join, level).relation == plan.slot_of(join, 0).relation) return false;
  return true;
}

JoinLowering::JoinLowering(Kernel& kernel, const Join& join, const JoinSite& site)
    : kernel_(kernel),
      code_(kernel.code),
      plan_(kernel.stage.plan),
      join_(join),
      form_(plan_.forms[join.form]),
      site_(site),
      scope_(kernel.stage.program, kernel.stage.ports, kernel.stage.functions, code_,
             plan_.kinds[join.form]) {}

void JoinLowering::lower() {
  std::vector<unsigned> heats;
  for (const std::size_t level : polled_below(join_.levels.size(), kernel_.stage.budget)) {
    heats.push_back(code_.heat);
    Step& step = steps_.emplace_back();
    step.failure = code_.label();
    if (level < site_.rows.size()) {
      step.row = site_.rows[level];
      if (!is_waiting(level)) rows(level).branch_if_removed(step.row, true, site_.done);
    } else {
      open_loop(level);
    }
    test_row(level);
    if (level == 0 && site_.rows.size() == 1 && kernel_.is_on(CompiledShortCut::enough_rows))
      require_enough_rows();
  }
  switch (site_.purpose) {
    case Purpose::fire_at_priority:
      code_.branch(scope_.product(form_.source->priority.front(), calls(), next_of(steps_.size() - 1)),
                   Test::unequal, site_.priority, next_of(steps_.size() - 1));
      [[fallthrough]];
    case Purpose::fire: fire(); break;
    case Purpose::offer: offer(); break;
    case Purpose::record: record(); break;
    case Purpose::hint: give_hint(); break;
  }
  for (std::size_t level = steps_.size(); level-- > 0;) {
    if (steps_[level].loop) steps_[level].loop->close();
    code_.heat = heats[level];
  }
  note_culprits();
}

void JoinLowering::open_loop(std::size_t level) {
  const Level& planned = join_.levels[level];
  Step& step = steps_[level];
  const Label failure = steps_[level - 1].failure;
  Loop& loop = step.loop.emplace(kernel_, scope_, slot(level), planned, next_of(level - 1), is_read_only());
  step.row = loop.row;
  std::ranges::copy(planned.keys, std::back_inserter(steps_[level - 1].tests));
  std::ranges::copy(planned.last_keys, std::back_inserter(steps_[level - 1].tests));
  loop.find(failure, calls());
  const bool is_range = planned.access == Level::Access::scan || planned.access == Level::Access::dense;
  if (planned.after && is_range)
    loop.start_at(code_.compute(Op::plus, steps_[*planned.after].row, constant(1)));
  if (level == 1 && is_waiting(0)) narrow_first_loop(loop);
  loop.open(failure);
  // One copy never fills two patterns that hold it.
  for (std::size_t other = 0; other < level && !slot(level).shared && !plan_.is_counted(slot(level).relation);
       ++other) {
    if (slot(other).relation != slot(level).relation || is_waiting(other) || slot(other).shared) continue;
    if (other != planned.after) code_.branch(step.row, Test::equal, steps_[other].row, loop.next);
    if (other == planned.after && !is_range)
      code_.branch(step.row, Test::at_most, steps_[other].row, loop.next);
  }
}

void JoinLowering::narrow_first_loop(Loop& loop) {
  if (!takes_hints(plan_, join_)) return;
  if (site_.purpose == Purpose::hint) {
    code_.store(Op::store32, site_.hint, constant(0), loop.end);
  } else if (site_.hint.is_local()) {
    loop.start_at(
        code_.compute(Op::bit_and, code_.compute(Op::load32, site_.hint, constant(0)), site_.hint_mask));
  }
  if (slot(1).relation == slot(0).relation && !join_.levels[1].conditions.empty() &&
      kernel_.is_on(CompiledShortCut::twin_start))
    start_at_twin(loop);
}

// If the driver equals the row that settled last, it can react with no earlier row, as that one cannot:
// settled rows react only with a waiting or dirty one, which has yet to drive its own join. The invariant
// says nothing of a row that has been removed.
void JoinLowering::start_at_twin(Loop& loop) {
  const Label different = code_.label();
  code_.branch(loop.row, Test::at_least, loop.end, different);
  const Operand last = code_.compute(Op::minus, loop.end, constant(1));
  for (std::size_t column = 0; column < slot(0).cells.size(); ++column)
    code_.branch(rows(0).load(column, last), Test::unequal, rows(0).load(column, steps_[0].row), different);
  rows(0).branch_if_removed(last, true, different);
  code_.move(loop.row, last);
  code_.place(different);
}

bool JoinLowering::is_tested(Term cell) const {
  return form_.constrains(cell) || mentions_any(form_.conditions, cell) ||
         mentions_any(form_.further_tests, cell);
}

void JoinLowering::test_row(std::size_t level) {
  const Level& planned = join_.levels[level];
  const std::vector<Term>& patterns = slot(level).cells;
  Step& step = steps_[level];
  step.cells.resize(patterns.size());
  for (std::size_t column = 0; column < patterns.size(); ++column) {
    if (!planned.implies(column, patterns[column]) && is_tested(patterns[column]))
      step.cells[column] = rows(level).load(column, step.row);
  }
  scope_.on_failure(step.failure);
  step.retest = code_.here();
  for (std::size_t column = 0; column < patterns.size(); ++column) {
    if (!step.cells[column].is_local()) continue;
    const Term pattern = patterns[column];
    if (!pattern.is_variable() || scope_.is_bound(pattern)) step.tests.push_back(pattern);
    scope_.match(pattern, step.cells[column], Kind::unknown, refusal_of(level));
  }
  require_copies(level, next_of(level));
  for (const Term condition : planned.conditions) test(condition, level);
  // Waking a leader in vain does no harm, and what may fail must wait for its priority.
  const bool is_cautious = site_.purpose == Purpose::offer && form_.leader;
  for (const Level& absence : planned.absences) {
    const Forbidden& forbidden = form_.absences[absence.slot];
    const auto is_bound = [&](std::size_t variable) { return scope_.is_bound(Term::variable(variable)); };
    if (is_cautious && !(forbidden.is_speculable && std::ranges::all_of(forbidden.needs, is_bound))) continue;
    step.tests.push_back(form_.source->forbidden[absence.slot]);
    test_absence(absence, level, next_of(absence.ends_loop && step.loop ? level - 1 : level));
  }
  if (level + 1 == join_.levels.size())
    for (const Term condition : form_.last_conditions) test(condition, level);
}

void JoinLowering::test(Term condition, std::size_t level) {
  const auto is_bound = [&](std::size_t variable) { return scope_.is_bound(Term::variable(variable)); };
  const bool is_ready = std::ranges::all_of(variables_of(condition), is_bound);
  if (site_.purpose == Purpose::offer && form_.leader && !(is_ready && is_harmless(condition))) return;
  steps_[level].tests.push_back(condition);
  if (is_ready) return scope_.require(condition, calls(), refusal_of(level));
  assert(is_call_of(condition, Primitive::equal) && condition[0].is_variable());
  scope_.bind(condition[0], scope_.only_value(condition[1], calls(), next_of(level)));
}

// Without this, the outer loops would run in full for the sake of an inner one that has nothing to offer.
// Each inner level needs a settled row of its own. One that settles later drives a join itself.
void JoinLowering::require_enough_rows() {
  for (std::size_t level = 2; level < join_.levels.size(); ++level) {
    const Relation& relation = rows(level).relation();
    Word needed = 0;
    for (std::size_t other = 1; other <= level; ++other)
      needed += slot(other).relation == slot(level).relation && !slot(other).shared ? 1 : 0;
    if (needed == 0 || relation.is_counted) needed = 1;
    if (plan_.relations[slot(level).relation].is_resident() && !rows(level).loses_rows() &&
        relation.settled >= needed)
      continue;
    const Operand alive =
        code_.compute(Op::minus, code_.global(relation.settled), code_.global(relation.removed));
    code_.branch(alive, Test::less, constant(needed), site_.done);
  }
}

void JoinLowering::record() {
  const Operand notes = code_.copy(code_.global(kernel_.stage.ports.notes));
  code_.branch(notes, Test::at_least, code_.global(kernel_.stage.ports.notes_end), site_.failure);
  for (std::size_t level = 0; level < steps_.size(); ++level)
    code_.store(Op::store32, notes, constant(level), steps_[level].row);
  code_.emit({Op::plus,
              code_.global(kernel_.stage.ports.notes),
              {notes, constant(steps_.size() * sizeof(RowNumber))}});
  code_.jump(next_of(steps_.size() - 1));
}

void JoinLowering::give_hint() {
  code_.store(Op::store32, site_.hint, constant(0), steps_[1].row);
  code_.jump(slot(0).removed ? site_.driver_gone : site_.done);
}

void JoinLowering::offer() {
  const Label next = next_of(steps_.size() - 1);
  std::vector<Operand> operands;
  if (form_.leader) {
    for (std::size_t level = 0; level < steps_.size(); ++level)
      if (join_.levels[level].slot == form_.leader) operands.push_back(steps_[level].row);
  } else {
    const Ports& ports = kernel_.stage.ports;
    const Label is_less = code_.label();
    operands.push_back(scope_.product(form_.source->priority.front(), calls(), next));
    code_.branch(code_.global(ports.has_priority), Test::equal, constant(0), is_less);
    scope_.branch_on_values(operands.front(), Test::at_least, code_.global(ports.priority),
                            scope_.kind_of(form_.source->priority.front()), next);
    code_.place(is_less);
    for (const Step& step : steps_) operands.push_back(step.row);
  }
  const Service hand_over = [](Worker& worker, std::span<const Word> words) {
    worker.on_offer(words);
    return Word{0};
  };
  code_.serve(hand_over, std::move(operands), site_.failure);
  code_.jump(next);
}

// A failure at one level names that level's element, and goes on to name those of the levels around it.
void JoinLowering::note_culprits() {
  const unsigned heat = std::exchange(code_.heat, 0);
  for (std::size_t level = steps_.size(); level-- > 0;) {
    const Service note = [&relation = rows(level).relation(), form = join_.form, &filled = slot(level)](
                             Worker& worker, std::span<const Word> row) {
      worker.failed_form = form;
      for (const std::size_t pattern : filled.origins)
        worker.failed_elements.emplace_back(pattern, relation.element(row[0], worker.program.terms));
      return Word{0};
    };
    code_.place(steps_[level].failure);
    if (fires() || site_.purpose == Purpose::offer) code_.serve(note, {steps_[level].row}, site_.failure);
  }
  code_.jump(site_.failure);
  code_.heat = heat;
}

}  // namespace retort::compiled

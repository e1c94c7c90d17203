// The innermost part of a join. All that can fail comes first, so a firing happens whole or not at all.

#include <algorithm>
#include <map>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/code/worker.hpp"
#include "theories/reactions/compiler/lowering/joins.hpp"

namespace retort::compiled {
namespace {

/// Whether the slot's updates change something that one of the terms reads.
bool affects(const Slot& slot, std::span<const Term> terms) {
  return std::ranges::any_of(slot.updates, [&](const Update& update) {
    const Term cell = slot.cells[update.column];
    const auto is_read = [&](std::size_t variable) { return mentions_any(terms, Term::variable(variable)); };
    return std::ranges::count(terms, cell) != 0 || std::ranges::any_of(variables_of(cell), is_read);
  });
}

}  // namespace

void JoinLowering::fire() {
  const std::size_t last = steps_.size() - 1;
  const unsigned heat = std::exchange(code_.heat, std::max(code_.heat, 2U) - 2);
  load_other_cells();
  // No step is needed where a product has no value, or a derivation has nothing to add.
  const bool is_derivation = form_.source->is_derivation();
  if (form_.partial_products.empty() && !is_derivation) kernel_.claim_step(site_.failure);
  std::vector<std::vector<Operand>> updates(steps_.size());
  Room room;
  for (std::size_t level = 0; level <= last; ++level) {
    for (const Update& update : slot(level).updates)
      updates[level].push_back(scope_.product(update.value, calls(), next_of(last)));
    if (plan_.displaces(join_, level) && !slot(level).removed)
      add_room(room, slot(level).relation, constant(1));
    for (const std::size_t relation : vacancy_relations(level)) add_room(room, relation, constant(1));
  }
  const auto evaluate_all = [&](const std::vector<Addition>& additions) {
    std::vector<Added> all(additions.size());
    std::ranges::transform(additions, all.begin(),
                           [&](const Addition& addition) { return evaluate(addition, room); });
    return all;
  };
  std::vector<Added> additions = evaluate_all(form_.additions);
  const std::vector<Added> derived = evaluate_all(form_.derived);
  if (!form_.partial_products.empty()) kernel_.claim_step(site_.failure);
  const Operand times = times_to_fire();
  for (Added& added : additions) added.count = multiply_counts(added.count, times);
  for (const auto& [relation, count] : room) kernel_.rows(relation).reserve(count, site_.failure);

  for (std::size_t level = 0; level <= last; ++level) change_row(level, updates[level], times);
  for (const Added& added : additions)
    for_each_row(added,
                 [&](std::span<const Operand> cells) { add_row(*added.addition, cells, added.count); });
  if (!is_derivation)
    for (const auto& [relation, count] : room) enter(relation);
  const Operand has_added = is_derivation ? code_.copy(constant(0)) : Operand();
  for (const Added& added : derived) derive(added, has_added);
  if (is_derivation) code_.branch(has_added, Test::equal, constant(0), next_of(last));
  kernel_.count_firings(times.is_constant() ? constant(1)
                                            : code_.compute(Op::shift_right, times, constant(1)));
  if (kernel_.stage.is_traced) trace_firing();
  resume(updates);
  code_.heat = heat;
}

void JoinLowering::load_other_cells() {
  std::vector<Term> products;
  for (const Slot& each : form_.slots)
    for (const Update& update : each.updates) products.push_back(update.value);
  for (const Addition& addition : form_.additions)
    std::ranges::copy(addition.cells, std::back_inserter(products));
  for (const auto* batches : {&form_.source->batches, &form_.source->derived})
    std::ranges::copy(*batches, std::back_inserter(products));
  for (std::size_t level = 0; level < steps_.size(); ++level) {
    for (std::size_t column = 0; column < slot(level).cells.size(); ++column) {
      const Term cell = slot(level).cells[column];
      if (cell.is_variable() && !scope_.is_bound(cell) && mentions_any(products, cell))
        scope_.bind(cell, rows(level).load(column, steps_[level].row));
    }
  }
}

std::vector<std::size_t> JoinLowering::vacancy_relations(std::size_t level) const {
  std::vector<std::size_t> relations;
  for (std::size_t i = 0; (slot(level).removed || !slot(level).updates.empty()) && i < plan_.relations.size();
       ++i)
    if (plan_.layout.relations[i].vacancies_of == slot(level).relation) relations.push_back(i);
  return relations;
}

void JoinLowering::leave_vacancies(std::size_t level) {
  for (const std::size_t relation : vacancy_relations(level)) {
    std::vector<Operand> cells(slot(level).cells.size());
    for (std::size_t column = 0; column < cells.size(); ++column)
      cells[column] = rows(level).load(column, steps_[level].row);
    kernel_.rows(relation).append(cells);
  }
}

void JoinLowering::change_row(std::size_t level, const std::vector<Operand>& values, Operand times) {
  const Slot& changed = slot(level);
  const Step& step = steps_[level];
  if (changed.removed) {
    const Label done = code_.label();
    if (plan_.is_counted(changed.relation)) take_copies(level, times, done);
    leave_vacancies(level);
    if (!is_waiting(level)) rows(level).remove(step.row);
    return code_.place(done);
  }
  leave_vacancies(level);
  if (plan_.displaces(join_, level)) {
    std::vector<Operand> cells(changed.cells.size());
    for (std::size_t i = 0; i < values.size(); ++i) cells[changed.updates[i].column] = values[i];
    for (std::size_t column = 0; column < cells.size(); ++column)
      if (cells[column] == Operand()) cells[column] = rows(level).load(column, step.row);
    rows(level).append(cells);
    rows(level).remove(step.row);
    return;
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::size_t column = changed.updates[i].column;
    rows(level).store(column, step.row, values[i]);
    if (step.cells[column].is_local()) code_.move(step.cells[column], values[i]);
  }
  if (!plan_.wakes(changed)) return;
  if (!is_waiting(level)) {
    rows(level).mark_dirty(step.row);
    return;
  }
  if (site_.woken.is_local()) code_.move(site_.woken, constant(1));
  if (site_.hint_mask.is_local()) code_.move(site_.hint_mask, constant(0));
}

// The search goes on from the outermost point that the firing has made untrue. If there is none, the same
// rows may react again. Combinations that it has passed, and that could react now, have a waiting or dirty
// row.
void JoinLowering::resume(const std::vector<std::vector<Operand>>& updates) {
  const auto is_changed = [&](std::span<const Term> terms) {
    return std::ranges::any_of(form_.slots, [&](const Slot& each) { return affects(each, terms); });
  };
  const auto is_gone = [&](std::size_t level) {
    return plan_.displaces(join_, level) && !plan_.is_counted(slot(level).relation);
  };
  if (form_.yields && !is_gone(0)) kernel_.yield(site_.done);
  std::size_t level = 0;
  for (; kernel_.is_on(CompiledShortCut::resume) && level + 1 < steps_.size() && !is_gone(level) &&
         !is_changed(steps_[level].tests);
       ++level) {
    require_still_there(level);
    require_copies(level, next_of(level));
    for (const Level& absence : join_.levels[level].absences)
      if (form_.yields || plan_.may_add_to(form_, form_.absences[absence.slot].slot.relation))
        test_absence(absence, level, next_of(level));
  }
  std::optional<Loop>& loop = steps_[level].loop;
  const std::optional<Bound>& upper = join_.levels[level].upper;
  const bool moves_end = loop && upper && is_changed({&upper->value, 1});
  scope_.on_failure(site_.failure);
  if (moves_end) loop->find_end(site_.failure);
  if (is_gone(level)) return code_.jump(level == 0 ? site_.driver_gone : next_of(level));
  if (form_.source->is_derivation() && !form_.yields && level + 1 == steps_.size())
    return code_.jump(next_of(level));
  require_still_there(level);
  std::vector<Term> doubted;
  std::ranges::copy_if(join_.levels[level].conditions, std::back_inserter(doubted),
                       [&](Term condition) { return is_changed({&condition, 1}); });
  if (level + 1 == steps_.size() && !moves_end && can_repeat(doubted)) return repeat(doubted, updates);
  if (loop) loop->note_success();
  code_.jump(steps_[level].retest);
}

// A row may also have gone under another slot that shares it, with its last copy, or while the search
// yielded.
void JoinLowering::require_still_there(std::size_t level) {
  const auto is_shared = [&](const Slot& each) {
    return each.shared && each.relation == slot(level).relation;
  };
  if (!is_waiting(level) &&
      (form_.yields || plan_.is_counted(slot(level).relation) || std::ranges::any_of(form_.slots, is_shared)))
    rows(level).branch_if_removed(steps_[level].row, true, next_of(level));
}

}  // namespace retort::compiled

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
  // A product that has no value means that no step is needed.
  if (form_.partial_products.empty()) kernel_.claim_step(site_.failure);
  std::vector<std::vector<Operand>> updates(steps_.size());
  std::map<std::size_t, std::size_t> new_rows;
  for (std::size_t level = 0; level <= last; ++level) {
    for (const Update& update : slot(level).updates)
      updates[level].push_back(scope_.product(update.value, calls(), next_of(last)));
    if (plan_.displaces(join_, level) && !slot(level).removed) ++new_rows[slot(level).relation];
  }
  std::vector<std::vector<Operand>> additions;
  for (const Addition& addition : form_.additions) {
    additions.emplace_back();
    for (const Term cell : addition.cells)
      additions.back().push_back(scope_.product(cell, calls(), next_of(last)));
    if (addition.relation) ++new_rows[*addition.relation];
  }
  if (!form_.partial_products.empty()) kernel_.claim_step(site_.failure);
  for (const auto& [relation, count] : new_rows) kernel_.rows(relation).reserve(count, site_.failure);

  for (std::size_t level = 0; level <= last; ++level) change_row(level, updates[level]);
  add_products(additions);
  code_.increment(kernel_.fired);
  resume(updates);
  code_.heat = heat;
}

void JoinLowering::load_other_cells() {
  std::vector<Term> products;
  for (const Slot& each : form_.slots)
    for (const Update& update : each.updates) products.push_back(update.value);
  for (const Addition& addition : form_.additions)
    std::ranges::copy(addition.cells, std::back_inserter(products));
  for (std::size_t level = 0; level < steps_.size(); ++level) {
    for (std::size_t column = 0; column < slot(level).cells.size(); ++column) {
      const Term cell = slot(level).cells[column];
      if (cell.is_variable() && !scope_.is_bound(cell) && mentions_any(products, cell))
        scope_.bind(cell, rows(level).load(column, steps_[level].row));
    }
  }
}

// Those of an unknown relation come last: they make room for themselves, and must not take what was reserved.
void JoinLowering::add_products(const std::vector<std::vector<Operand>>& additions) {
  for (std::size_t i = 0; i < additions.size(); ++i)
    if (const auto relation = form_.additions[i].relation) kernel_.rows(*relation).append(additions[i]);
  for (std::size_t i = 0; i < additions.size(); ++i) {
    if (form_.additions[i].relation) continue;
    const Service add = [&store = kernel_.stage.store, shape = form_.additions[i].shape](
                            Worker& /*worker*/, std::span<const Word> cells) {
      store.add({shape, as_terms(cells)});
      return Word{0};
    };
    code_.serve(add, additions[i], site_.failure);
  }
}

void JoinLowering::change_row(std::size_t level, const std::vector<Operand>& values) {
  const Slot& changed = slot(level);
  const Step& step = steps_[level];
  if (changed.removed) {
    if (!is_waiting(level)) rows(level).remove(step.row);
    return;
  }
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
  std::size_t level = 0;
  while (kernel_.is_on(CompiledShortCut::resume) && level + 1 < steps_.size() &&
         !plan_.displaces(join_, level) && !is_changed(steps_[level].tests))
    ++level;
  std::optional<Loop>& loop = steps_[level].loop;
  const std::optional<Bound>& upper = join_.levels[level].upper;
  const bool moves_end = loop && upper && is_changed({&upper->value, 1});
  scope_.on_failure(site_.failure);
  if (moves_end) loop->find_end(site_.failure);
  if (plan_.displaces(join_, level)) return code_.jump(level == 0 ? site_.driver_gone : next_of(level));
  std::vector<Term> doubted;
  std::ranges::copy_if(join_.levels[level].conditions, std::back_inserter(doubted),
                       [&](Term condition) { return is_changed({&condition, 1}); });
  if (level + 1 == steps_.size() && !moves_end && can_repeat(doubted)) return repeat(doubted, updates);
  if (loop) loop->note_success();
  code_.jump(steps_[level].retest);
}

}  // namespace retort::compiled

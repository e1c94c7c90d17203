#include "theories/reactions/compiler/plan/changes.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/columns/shapes.hpp"
#include "theories/reactions/compiler/columns/store.hpp"
#include "theories/reactions/compiler/plan/keys.hpp"
#include "theories/reactions/expressions.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {
namespace {

using Trend = ColumnPlan::Trend;

/// A firing happens only where its conditions hold, so one that compares the two values says which way it
/// goes. A column has a trend if all its updates go the same way.
Trend trend_of(const Form& form, Term old_value, Term new_value) {
  // Two calls of one function may give different values.
  if (calls_function(new_value)) return Trend::varying;
  for (const Term condition : form.conditions) {
    const std::optional<Inequality> known = as_inequality(condition);
    if (known && known->lesser == new_value && known->greater == old_value) return Trend::falling;
    if (known && known->lesser == old_value && known->greater == new_value) return Trend::rising;
  }
  return Trend::varying;
}

/// A falling value cannot come to pass a test that it be large, nor a rising one that it be small. If the
/// other side of the test changes, that is another cell's update, and is judged on its own.
bool may_come_to_hold(Term condition, Term variable, Trend trend) {
  const std::optional<Inequality> test = as_inequality(condition);
  if (test && trend == Trend::falling && test->greater == variable) return mentions(test->lesser, variable);
  if (test && trend == Trend::rising && test->lesser == variable) return mentions(test->greater, variable);
  return mentions(condition, variable);
}

/// Whether a reaction applies depends on its patterns, its conditions, and the products that may have no
/// value. So the update of a cell that none of them reads lets nothing react that could not before.
bool is_woken_by(const Plan& plan, const Form& form, Term cell, Trend trend) {
  if (trend == Trend::constant) return false;
  if (!plan.switches.is_on(CompiledShortCut::selective_waking)) return true;
  return form.constrains(cell) || mentions_any(form.partial_products, cell) ||
         mentions_any(form.further_tests, cell) ||
         std::ranges::any_of(form.conditions, [&](Term test) { return may_come_to_hold(test, cell, trend); });
}

/// Whether a join could look rows up by this cell, or by something made of it.
bool may_be_key(const Form& form, Term cell) {
  if (form.slots.size() == 1) return false;
  return form.constrains(cell) || std::ranges::any_of(form.conditions, [&](Term test) {
           return is_call_of(test, Primitive::equal) && mentions(test, cell);
         });
}

/// For each variable, whether something other than the slot can bind it.
std::vector<bool> known_elsewhere(const Form& form, const Slot& slot) {
  std::vector<bool> others(form.variables, true);
  for (const std::size_t variable : variables_of(slot.pattern)) others[variable] = false;
  return others;
}

/// Whether other slots confine one of the slot's constant columns from both sides.
bool is_searched_by_range(TermStore& terms, const Plan& plan, std::size_t form_number, const Slot& slot) {
  const Form& form = plan.forms[form_number];
  const std::vector<bool> others = known_elsewhere(form, slot);
  for (std::size_t column = 0; column < slot.cells.size(); ++column) {
    const Term cell = slot.cells[column];
    if (!cell.is_variable() || plan.relations[slot.relation].columns[column].trend != Trend::constant)
      continue;
    const Bounds bounds =
        bounds_on(terms, cell, plan.kinds[form_number][cell.variable_index()], form.conditions, others);
    if (bounds.lower && bounds.upper && !bounds.lower->value.is_ground()) return true;
  }
  return false;
}

void note_trends_and_growth(const Form& form, Plan& plan) {
  for (const Slot& slot : form.slots) {
    for (const Update& update : slot.updates) {
      Trend& trend = plan.relations[slot.relation].columns[update.column].trend;
      const Trend here = plan.switches.is_on(CompiledShortCut::trends)
                             ? trend_of(form, slot.cells[update.column], update.value)
                             : Trend::varying;
      trend = trend == Trend::constant || trend == here ? here : Trend::varying;
    }
  }
  for (const auto* additions : {&form.additions, &form.derived})
    for (const Addition& addition : *additions)
      for (const std::size_t relation : plan.targets_of(addition)) plan.relations[relation].grows = true;
  if (form.original) plan.relations[form.slots.back().relation].grows = true;
}

/// Whether every slot can be reached from every other by variables that they share.
bool is_connected(const Form& form) {
  std::vector<const Slot*> reached{&form.slots.front()};
  for (std::size_t i = 0; i < reached.size(); ++i)
    for (const Slot& slot : form.slots)
      if (shares_variable(slot.pattern, reached[i]->pattern) && std::ranges::count(reached, &slot) == 0)
        reached.push_back(&slot);
  return reached.size() == form.slots.size();
}

/// Whether any join comes to the slot by a column that never changes and that finds few rows.
bool is_found_by_fixed_keys(Store& store, const Plan& plan, const Form& form, const Slot& slot) {
  const RelationPlan& relation = plan.relations[slot.relation];
  if (!plan.switches.is_on(CompiledShortCut::unindexed_constants) || relation.grows || !is_connected(form))
    return false;
  for (std::size_t column = 0; column < slot.cells.size(); ++column) {
    const Term cell = slot.cells[column];
    if (cell.is_ground() || !form.constrains(cell)) continue;
    if (!cell.is_variable() || relation.columns[column].trend != Trend::constant ||
        store.spread(slot.relation, column).distinct * tuning::rows_of_selective_key <
            static_cast<double>(store[slot.relation].rows()))
      return false;
  }
  return true;
}

/// What decides how a relation is stored.
struct Usage {
  bool joined = false;
  bool shrinks = false;
  bool searched_by_range = false;
  bool changes_keys = false;
  bool computes_keys = false;
  bool needs_tree = false;
  bool is_seen_whole = false;  // Some test must see its waiting rows too.
};

/// One window on a column that never changes is served by an ordered index, if the relation is resident.
bool computes_keys(const KeySearch& search, const Plan& plan) {
  const std::vector<FoundKey> grid =
      plan.switches.is_on(CompiledShortCut::grids) ? search.grid() : std::vector<FoundKey>();
  const auto is_bisected = [&](const FoundKey& key) {
    const std::size_t column = variables_of(key.column).front();
    const Term cell = search.slot.cells[column];
    const Bounds bounds = bounds_on(search.program.terms, cell, search.kinds[cell.variable_index()],
                                    search.conditions, search.is_known);
    return bounds.lower && bounds.upper &&
           plan.relations[search.slot.relation].columns[column].trend == Trend::constant;
  };
  return grid.size() > 1 || !std::ranges::all_of(grid, is_bisected) ||
         (plan.switches.is_on(CompiledShortCut::computed_keys) && !search.computed().empty());
}

void note_slots(const Program& program, Store& store, std::size_t number, Plan& plan,
                std::vector<Usage>& usages) {
  const Form& form = plan.forms[number];
  for (const Slot& slot : form.slots) {
    Usage& usage = usages[slot.relation];
    usage.joined |= form.slots.size() > 1;
    usage.shrinks |= slot.removed;
    usage.searched_by_range |= is_searched_by_range(program.terms, plan, number, slot);
    usage.computes_keys |= computes_keys(
        {program, slot, form.conditions, plan.kinds[number], known_elsewhere(form, slot)}, plan);
    // A waiting row does not meet itself.
    usage.is_seen_whole |= slot.shared && std::ranges::count(form.slots, slot.relation, &Slot::relation) > 1;
    for (std::size_t column = 0; column < slot.cells.size(); ++column) {
      const Term cell = slot.cells[column];
      ColumnPlan& planned = plan.relations[slot.relation].columns[column];
      planned.wakes |= is_woken_by(plan, form, cell, planned.trend);
      usage.changes_keys |= planned.trend != Trend::constant && may_be_key(form, cell) &&
                            !(cell.is_ground() && is_found_by_fixed_keys(store, plan, form, slot));
    }
  }
  if (form.leader && !form.original)
    usages[form.slots[*form.leader].relation].computes_keys |=
        !priority_in_columns(program, form)->is_variable();
}

/// Whether a partner wants the first of many rows in the order of an absence, for which they need a tree.
bool seeks_first_of_many(TermStore& terms, Store& store, const Plan& plan, std::size_t number,
                         const Forbidden& absence) {
  const Form& form = plan.forms[number];
  if (form.slots.size() == 1 || !plan.switches.is_on(CompiledShortCut::trees)) return false;
  auto rows = static_cast<double>(store[absence.slot.relation].rows());
  for (std::size_t column = 0; rows != 0 && column < absence.slot.cells.size(); ++column)
    if (const Term cell = absence.slot.cells[column];
        cell.is_variable() && std::ranges::count(absence.needs, cell.variable_index()) != 0)
      rows /= store.spread(absence.slot.relation, column).distinct;
  const auto is_cut = [&](const Slot& slot) {
    std::vector<bool> is_known(form.variables);
    for (const Slot& other : form.slots)
      if (&other != &slot)
        for (const std::size_t variable : variables_of(other.pattern)) is_known[variable] = true;
    return slot.relation == absence.slot.relation &&
           cut_by(terms, absence, slot, plan.kinds[number], is_known);
  };
  return rows >= tuning::least_bisected_fanout && std::ranges::any_of(form.slots, is_cut);
}

void note_absences(const Program& program, Store& store, std::size_t number, Plan& plan,
                   std::vector<Usage>& usages) {
  const Form& form = plan.forms[number];
  for (const Addition& derived : form.derived) usages[*derived.relation].is_seen_whole = true;
  for (const Forbidden& absence : form.absences) {
    Usage& usage = usages[absence.slot.relation];
    usage.is_seen_whole = true;
    usage.needs_tree |= seeks_first_of_many(program.terms, store, plan, number, absence);
    std::vector<bool> is_known(form.variables);
    for (const std::size_t variable : absence.needs) is_known[variable] = true;
    usage.computes_keys |=
        computes_keys({program, absence.slot, absence.conditions, plan.kinds[number], is_known}, plan);
    for (const ColumnPlan& column : plan.relations[absence.slot.relation].columns)
      usage.changes_keys |= column.trend != Trend::constant;
  }
}

}  // namespace

void analyse_changes(const Program& program, Store& store, Plan& plan) {
  for (const Form& form : plan.forms) note_trends_and_growth(form, plan);
  std::vector<Usage> usages(plan.relations.size());
  for (std::size_t i = 0; i < plan.forms.size(); ++i) {
    note_slots(program, store, i, plan, usages);
    note_absences(program, store, i, plan, usages);
  }
  // The order and the indexes of a resident relation stay right because it gains no rows and its keys never
  // change. Where rows are removed, streaming keeps those that remain few; only an ordered index does better.
  for (std::size_t i = 0; i < usages.size(); ++i) {
    const Usage& usage = usages[i];
    RelationPlan& relation = plan.relations[i];
    const bool is_seen_whole =
        !plan.layout.only_collects(i) &&
        (usage.is_seen_whole || plan.is_counted(i) || plan.layout.is_hidden(i) || plan.has_priorities());
    const bool may_reside = !relation.grows && !usage.changes_keys && !usage.computes_keys &&
                            !usage.needs_tree && !plan.is_counted(i) &&
                            plan.switches.is_on(CompiledShortCut::resident_relations);
    relation.eager = is_seen_whole && !may_reside;
    relation.streamed =
        !is_seen_whole && (!may_reside || !usage.joined || (usage.shrinks && !usage.searched_by_range));
    for (ColumnPlan& column : relation.columns)
      column.is_key = !relation.is_resident() || column.trend == Trend::constant;
  }
}

bool is_woken(const Plan& plan, const Form& form, const Slot& slot) {
  for (std::size_t column = 0; column < slot.cells.size(); ++column)
    if (is_woken_by(plan, form, slot.cells[column], plan.relations[slot.relation].columns[column].trend))
      return true;
  return false;
}

}  // namespace retort::compiled

#include "theories/reactions/compiler/plan/changes.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/columns/shapes.hpp"
#include "theories/reactions/compiler/columns/store.hpp"
#include "theories/reactions/expressions.hpp"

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
         std::ranges::any_of(form.conditions, [&](Term test) { return may_come_to_hold(test, cell, trend); });
}

/// Whether a join could look rows up by this cell, or by something made of it.
bool may_be_key(const Form& form, Term cell) {
  if (form.slots.size() == 1) return false;
  return form.constrains(cell) || std::ranges::any_of(form.conditions, [&](Term test) {
           return is_call_of(test, Primitive::equal) && mentions(test, cell);
         });
}

/// Whether other slots confine one of the slot's constant columns from both sides.
bool is_searched_by_range(TermStore& terms, const Plan& plan, std::size_t form_number, const Slot& slot) {
  const Form& form = plan.forms[form_number];
  std::vector<bool> others(form.variables, true);
  for (const std::size_t variable : variables_of(slot.pattern)) others[variable] = false;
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

void note_trends_and_growth(const Store& store, const Form& form, Plan& plan) {
  for (const Slot& slot : form.slots) {
    for (const Update& update : slot.updates) {
      Trend& trend = plan.relations[slot.relation].columns[update.column].trend;
      const Trend here = plan.switches.is_on(CompiledShortCut::trends)
                             ? trend_of(form, slot.cells[update.column], update.value)
                             : Trend::varying;
      trend = trend == Trend::constant || trend == here ? here : Trend::varying;
    }
  }
  for (const Addition& addition : form.additions)
    for (std::size_t i = 0; i < plan.relations.size(); ++i)
      if (addition.relation ? addition.relation == i : overlap(addition.shape, store[i].shape))
        plan.relations[i].grows = true;
}

/// What decides whether a relation is streamed.
struct Usage {
  bool joined = false;
  bool shrinks = false;
  bool searched_by_range = false;
  bool changes_keys = false;
};

}  // namespace

void analyse_changes(TermStore& terms, const Store& store, Plan& plan) {
  for (const Form& form : plan.forms) note_trends_and_growth(store, form, plan);
  std::vector<Usage> usages(plan.relations.size());
  for (std::size_t i = 0; i < plan.forms.size(); ++i) {
    const Form& form = plan.forms[i];
    for (const Slot& slot : form.slots) {
      Usage& usage = usages[slot.relation];
      usage.joined |= form.slots.size() > 1;
      usage.shrinks |= slot.removed;
      usage.searched_by_range |= is_searched_by_range(terms, plan, i, slot);
      for (std::size_t column = 0; column < slot.cells.size(); ++column) {
        ColumnPlan& planned = plan.relations[slot.relation].columns[column];
        planned.wakes |= is_woken_by(plan, form, slot.cells[column], planned.trend);
        usage.changes_keys |= planned.trend != Trend::constant && may_be_key(form, slot.cells[column]);
      }
    }
  }
  // The order and the indexes of a resident relation stay right because it gains no rows and its keys never
  // change. Where rows are removed, streaming keeps those that remain few; only an ordered index does better.
  for (std::size_t i = 0; i < usages.size(); ++i) {
    const Usage& usage = usages[i];
    plan.relations[i].streamed = plan.relations[i].grows || !usage.joined || usage.changes_keys ||
                                 (usage.shrinks && !usage.searched_by_range) ||
                                 !plan.switches.is_on(CompiledShortCut::resident_relations);
  }
}

bool is_woken(const Plan& plan, const Form& form, const Slot& slot) {
  for (std::size_t column = 0; column < slot.cells.size(); ++column)
    if (is_woken_by(plan, form, slot.cells[column], plan.relations[slot.relation].columns[column].trend))
      return true;
  return false;
}

Bounds bounds_on(TermStore& terms, Term variable, Kind kind, std::span<const Term> conditions,
                 const std::vector<bool>& is_known) {
  Bounds bounds;
  for (const Term condition : conditions) {
    const std::optional<Inequality> test = as_inequality(condition);
    if (!test || !is_harmless(condition)) continue;
    const auto solved = solve_for(terms, variable, test->lesser, test->greater, kind == Kind::integer);
    if (!solved || !uses_only(solved->value, is_known)) continue;
    std::optional<Bound>& bound = solved->variable_on_left ? bounds.upper : bounds.lower;
    if (!bound || bound->value.is_ground()) bound = Bound{solved->value, test->strict};
  }
  return bounds;
}

}  // namespace retort::compiled

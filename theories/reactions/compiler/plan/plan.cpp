#include "theories/reactions/compiler/plan/plan.hpp"

#include <algorithm>

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/columns/shapes.hpp"
#include "theories/reactions/compiler/columns/store.hpp"
#include "theories/reactions/compiler/plan/changes.hpp"
#include "theories/reactions/compiler/plan/join_order.hpp"
#include "theories/reactions/compiler/plan/keys.hpp"
#include "theories/reactions/compiler/plan/storage.hpp"

namespace retort::compiled {
namespace {

/// Passes kinds from the columns to the form's variables, and from its products back. True if a column gains.
bool spread_kinds(const Program& program, const Form& form, std::vector<Kind>& variables, Plan& plan) {
  bool gained = false;
  const auto note = [&](std::size_t relation, std::size_t column, Term value) {
    Kind& kind = plan.relations[relation].columns[column].kind;
    if (kind != Kind::unknown) return;
    kind = kind_of(program, value, variables);
    gained |= kind != Kind::unknown;
  };
  const auto note_slot = [&](const Slot& slot) {
    const std::size_t relation = plan.layout.relations[slot.relation].vacancies_of.value_or(slot.relation);
    note_kinds(program, slot.pattern, Kind::unknown, variables);
    for (std::size_t column = 0; column < slot.cells.size(); ++column)
      note_kinds(program, slot.cells[column], plan.relations[relation].columns[column].kind, variables);
    for (std::size_t column = 0; column < slot.cells.size(); ++column)
      note(slot.relation, column, slot.cells[column]);
  };
  std::ranges::for_each(form.slots, note_slot);
  for (const Forbidden& absence : form.absences) note_slot(absence.slot);
  // Both sides of an equation have one type, which tells the kind of a defined variable.
  for (const auto* conditions : {&form.conditions, &form.last_conditions})
    for (const Term condition : *conditions)
      if (is_call_of(condition, Primitive::equal) && condition[0].is_variable())
        note_kinds(program, condition[0], kind_of(program, condition[1], variables), variables);
  for (const Slot& slot : form.slots)
    for (const Update& update : slot.updates) note(slot.relation, update.column, update.value);
  for (const auto* additions : {&form.additions, &form.derived}) {
    for (const Addition& addition : *additions) {
      for (const Batch::Range& range : addition.ranges)
        variables[range.variable.variable_index()] = Kind::integer;
      for (std::size_t column = 0; addition.relation && column < addition.cells.size(); ++column)
        note(*addition.relation, column, addition.cells[column]);
    }
  }
  return gained;
}

/// Elements are typed, so one cell tells the kind of its whole column.
void infer_kinds(const Program& program, const Store& store, Plan& plan) {
  for (const Form& form : plan.forms) plan.kinds.emplace_back(form.variables);
  if (!plan.switches.is_on(CompiledShortCut::column_kinds)) return;
  for (std::size_t i = 0; i < plan.relations.size(); ++i)
    for (std::size_t column = 0; store[i].rows() != 0 && column < store[i].width(); ++column)
      plan.relations[i].columns[column].kind = kind_of(program, store[i].sample(column), {});
  for (bool gained = true; gained;) {
    gained = false;
    for (std::size_t i = 0; i < plan.forms.size(); ++i)
      gained |= spread_kinds(program, plan.forms[i], plan.kinds[i], plan);
  }
}

/// One of each set of symmetric slots: a row that can react in one of them can in each. It is a removed one
/// if possible: a waiting row goes at no cost.
std::vector<std::size_t> drivers_of(const Form& form) {
  if (form.original) return {form.slots.size() - 1};
  std::vector<std::size_t> drivers;
  for (const bool removed : {true, false}) {
    for (std::size_t slot = 0; slot < form.slots.size(); ++slot) {
      const auto is_alike = [&](std::size_t other) {
        return form.slots[other].symmetry == form.slots[slot].symmetry;
      };
      if (form.slots[slot].removed == removed && std::ranges::none_of(drivers, is_alike))
        drivers.push_back(slot);
    }
  }
  return drivers;
}

void plan_joins(const Program& program, Store& store, std::size_t form_number, Plan& plan) {
  const Form& form = plan.forms[form_number];
  const bool is_swept = !form.original && std::ranges::none_of(form.slots, [&](const Slot& slot) {
    return plan.relations[slot.relation].streamed;
  });
  std::optional<Join>& sweep = plan.sweeps.emplace_back();
  double least_cost = 0;
  for (const std::size_t driver : drivers_of(form)) {
    const Slot& slot = form.slots[driver];
    Join join = order_join(program, plan, store, form_number, {&driver, 1});
    const RelationPlan& relation = plan.relations[slot.relation];
    const auto changes = [](const ColumnPlan& column) { return column.trend != ColumnPlan::Trend::constant; };
    const bool gains_rows =
        relation.eager && (relation.grows || std::ranges::any_of(relation.columns, changes));
    const bool needed =
        relation.streamed || gains_rows || is_woken(plan, form, slot) || form.leader == driver;
    // A sweep is better off with the indexes that a needed join has anyway.
    const double cost = join.cost * static_cast<double>(store[slot.relation].rows()) * (needed ? 1 : 2);
    if (is_swept && (!sweep || cost < least_cost)) {
      sweep = join;
      least_cost = cost;
    }
    break_symmetries(plan, join, 1);
    if (needed) plan.relations[slot.relation].joins.push_back(std::move(join));
  }
  if (sweep) break_symmetries(plan, *sweep, 0);
}

}  // namespace

bool Plan::wakes(const Slot& slot) const {
  return std::ranges::any_of(slot.updates, [&](const Update& update) {
    return relations[slot.relation].columns[update.column].wakes;
  });
}

std::vector<std::size_t> Plan::targets_of(const Addition& addition) const {
  if (addition.relation) return {*addition.relation};
  std::vector<std::size_t> targets;
  for (std::size_t i = 0; i < layout.matched; ++i)
    if (overlap(addition.shape, layout.relations[i].shape)) targets.push_back(i);
  return targets;
}

bool Plan::may_add_to(const Form& form, std::size_t relation) const {
  const auto adds = [&](const Addition& addition) {
    return std::ranges::count(targets_of(addition), relation) != 0;
  };
  const auto updates = [&](const Slot& slot) { return slot.relation == relation && !slot.updates.empty(); };
  return std::ranges::any_of(form.additions, adds) || std::ranges::any_of(form.derived, adds) ||
         std::ranges::any_of(form.slots, updates);
}

bool Plan::displaces(const Join& join, std::size_t level) const {
  const Slot& slot = slot_of(join, level);
  const RelationPlan& relation = relations[slot.relation];
  const auto is_indexed = [&](const Update& update) { return relation.columns[update.column].is_indexed; };
  if (relation.eager && std::ranges::any_of(slot.updates, is_indexed)) return true;
  return slot.removed || (level != 0 && relations[slot.relation].streamed && wakes(slot));
}

Plan make_plan(const Program& program, Forms forms, Store& store, CompiledSwitches switches,
               const Budget& budget) {
  Plan plan{std::move(forms), switches};
  for (std::size_t i = 0; i < store.size(); ++i)
    plan.relations.emplace_back().columns.resize(store[i].width());
  infer_kinds(program, store, plan);
  for (Form& form : plan.forms)
    if (form.original ? !plan.forms[*form.original].leader : !priority_in_columns(program, form))
      form.leader.reset();
  analyse_changes(program, store, plan);
  for (const std::size_t form : polled_below(plan.forms.size(), budget))
    plan_joins(program, store, form, plan);
  choose_storage(program, store, plan);
  return plan;
}

}  // namespace retort::compiled

#include "theories/reactions/compiler/plan/plan.hpp"

#include <algorithm>

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/compiler/columns/store.hpp"
#include "theories/reactions/compiler/plan/changes.hpp"
#include "theories/reactions/compiler/plan/join_order.hpp"
#include "theories/reactions/tuning.hpp"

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
  for (const Slot& slot : form.slots) {
    note_kinds(program, slot.pattern, Kind::unknown, variables);
    for (std::size_t column = 0; column < slot.cells.size(); ++column)
      note_kinds(program, slot.cells[column], plan.relations[slot.relation].columns[column].kind, variables);
  }
  for (const Slot& slot : form.slots)
    for (const Update& update : slot.updates) note(slot.relation, update.column, update.value);
  for (const Addition& addition : form.additions)
    for (std::size_t column = 0; addition.relation && column < addition.cells.size(); ++column)
      note(*addition.relation, column, addition.cells[column]);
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

void plan_joins(TermStore& terms, Store& store, std::size_t form_number, Plan& plan) {
  const Form& form = plan.forms[form_number];
  const bool resident = std::ranges::none_of(
      form.slots, [&](const Slot& slot) { return plan.relations[slot.relation].streamed; });
  std::optional<Join>& sweep = plan.sweeps.emplace_back();
  double least_cost = 0;
  for (const std::size_t driver : drivers_of(form)) {
    const Slot& slot = form.slots[driver];
    Join join = order_join(terms, plan, store, form_number, driver);
    const bool needed = plan.relations[slot.relation].streamed || is_woken(plan, form, slot);
    // A sweep is better off with the indexes that a needed join has anyway.
    const double cost = join.cost * static_cast<double>(store[slot.relation].rows()) * (needed ? 1 : 2);
    if (resident && (!sweep || cost < least_cost)) {
      sweep = join;
      least_cost = cost;
    }
    break_symmetries(plan, join, 1);
    if (needed) plan.relations[slot.relation].joins.push_back(std::move(join));
  }
  if (sweep) break_symmetries(plan, *sweep, 0);
}

/// Whether an array with a place for every possible key would be about as long as the relation. The keys of a
/// resident relation never change, so no row has one outside the array.
bool has_dense_keys(Store& store, std::size_t relation, std::span<const std::size_t> columns) {
  double places = 1;
  for (const std::size_t column : columns) {
    const Extent extent = store.spread(relation, column).extent;
    if (!extent.all_small) return false;
    places *= static_cast<double>(extent.span()) + 1;
  }
  return places <= tuning::dense_places_per_row * static_cast<double>(store[relation].rows()) +
                       tuning::free_dense_places;
}

/// Makes the order start with the level's key columns if it can, and then lists the keys in that order.
bool sort_by_keys(std::vector<std::size_t>& order, Level& level) {
  const std::size_t width = level.keys.size();
  for (std::size_t i = 0; i < std::min(width, order.size()); ++i)
    if (std::ranges::count(level.key_columns, order[i]) == 0) return false;
  for (const std::size_t column : level.key_columns)
    if (std::ranges::count(order, column) == 0) order.push_back(column);
  for (std::size_t i = 0; i < width; ++i) {
    const std::size_t place = std::ranges::find(level.key_columns, order[i]) - level.key_columns.begin();
    std::swap(level.key_columns[i], level.key_columns[place]);
    std::swap(level.keys[i], level.keys[place]);
  }
  return true;
}

/// A relation has one order, which goes to the levels that ask first. Others hash, or do without bounds.
void choose_access(Store& store, std::size_t relation, Level& level, Plan& plan) {
  RelationPlan& planned = plan.relations[relation];
  if (!level.keys.empty()) {
    const bool dense = !planned.streamed && plan.switches.is_on(CompiledShortCut::dense_indexes) &&
                       has_dense_keys(store, relation, level.key_columns) &&
                       sort_by_keys(planned.order, level);
    level.access = dense ? Level::Access::dense : Level::Access::hash;
  }
  if (!level.lower && !level.upper) return;
  const std::size_t place = level.keys.size();
  if (level.access != Level::Access::hash && planned.order.size() == place)
    planned.order.push_back(level.bounded_column);
  if (level.access == Level::Access::hash || planned.order[place] != level.bounded_column)
    level.lower = level.upper = std::nullopt;
}

void choose_storage(Store& store, Join& join, Plan& plan) {
  for (std::size_t level = 0; level < join.levels.size(); ++level) {
    const std::size_t relation = plan.slot_of(join, level).relation;
    RelationPlan& planned = plan.relations[relation];
    if (level != 0) choose_access(store, relation, join.levels[level], plan);
    if (level != 0 || !planned.streamed) planned.loses_rows |= plan.displaces(join, level);
  }
}

}  // namespace

bool Plan::wakes(const Slot& slot) const {
  return std::ranges::any_of(slot.updates, [&](const Update& update) {
    return relations[slot.relation].columns[update.column].wakes;
  });
}

bool Plan::displaces(const Join& join, std::size_t level) const {
  const Slot& slot = slot_of(join, level);
  return slot.removed || (level != 0 && relations[slot.relation].streamed && wakes(slot));
}

Plan make_plan(const Program& program, std::vector<Form> forms, Store& store, CompiledSwitches switches,
               const Budget& budget) {
  Plan plan{std::move(forms), switches};
  for (std::size_t i = 0; i < store.size(); ++i)
    plan.relations.emplace_back().columns.resize(store[i].width());
  infer_kinds(program, store, plan);
  analyse_changes(program.terms, store, plan);
  for (const std::size_t form : polled_below(plan.forms.size(), budget))
    plan_joins(program.terms, store, form, plan);
  for (std::optional<Join>& sweep : plan.sweeps)
    if (sweep) choose_storage(store, *sweep, plan);
  for (RelationPlan& relation : plan.relations) {
    std::ranges::stable_partition(relation.joins,
                                  [&](const Join& join) { return plan.slot_of(join, 0).removed; });
    for (Join& join : relation.joins) choose_storage(store, join, plan);
  }
  return plan;
}

}  // namespace retort::compiled

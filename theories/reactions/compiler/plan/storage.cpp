#include "theories/reactions/compiler/plan/storage.hpp"

#include <algorithm>
#include <numeric>

#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/columns/store.hpp"
#include "theories/reactions/compiler/plan/keys.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {
namespace {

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

/// Its number. A bare variable is the column itself.
std::size_t column_for(Term expression, RelationPlan& planned) {
  for (const std::size_t column : variables_of(expression)) planned.columns[column].is_indexed = true;
  if (expression.is_variable()) return expression.variable_index();
  const std::size_t place = std::ranges::find(planned.computed, expression) - planned.computed.begin();
  if (place == planned.computed.size()) planned.computed.push_back(expression);
  return planned.columns.size() + place;
}

void need_hash_index(const std::vector<std::size_t>& key, RelationPlan& planned) {
  if (key.empty() || std::ranges::count(planned.hash_keys, key) != 0) return;
  planned.hash_keys.push_back(key);
  for (const std::size_t column : key)
    if (column < planned.columns.size()) planned.columns[column].is_indexed = true;
}

void need_whole_rows(RelationPlan& planned) {
  std::vector<std::size_t> key(planned.columns.size());
  std::iota(key.begin(), key.end(), 0);
  need_hash_index(key, planned);
}

/// A relation has one order, which goes to the levels that ask first. Others hash, or do without bounds.
void choose_access(Store& store, std::size_t relation, Level& level, Plan& plan) {
  RelationPlan& planned = plan.relations[relation];
  if (level.access == Level::Access::tree) {
    for (const std::size_t column : level.key_columns) planned.columns[column].is_indexed = true;
    planned.columns[level.bounded_column].is_indexed = true;
    return;
  }
  const bool may_be_dense =
      level.computed.empty() && planned.is_resident() && plan.switches.is_on(CompiledShortCut::dense_indexes);
  for (const Term expression : std::exchange(level.computed, {}))
    level.key_columns.push_back(column_for(expression, planned));
  if (!level.keys.empty()) {
    const bool dense = may_be_dense && has_dense_keys(store, relation, level.key_columns) &&
                       sort_by_keys(planned.order, level);
    level.access = dense ? Level::Access::dense : Level::Access::hash;
    if (!dense) need_hash_index(level.key_columns, planned);
  }
  if (!level.lower && !level.upper) return;
  const std::size_t place = level.keys.size();
  if (level.access != Level::Access::hash && planned.order.size() == place)
    planned.order.push_back(level.bounded_column);
  if (level.access == Level::Access::hash || planned.order[place] != level.bounded_column)
    level.lower = level.upper = std::nullopt;
}

void choose_accesses(Store& store, Join& join, Plan& plan) {
  for (std::size_t level = 0; level < join.levels.size(); ++level) {
    if (level != 0) choose_access(store, plan.slot_of(join, level).relation, join.levels[level], plan);
    for (Level& absence : join.levels[level].absences)
      choose_access(store, plan.forms[join.form].absences[absence.slot].slot.relation, absence, plan);
  }
}

}  // namespace

void choose_storage(const Program& program, Store& store, Plan& plan) {
  std::vector<Join*> joins;
  for (std::optional<Join>& sweep : plan.sweeps)
    if (sweep) joins.push_back(&*sweep);
  for (RelationPlan& relation : plan.relations) {
    std::ranges::stable_partition(relation.joins,
                                  [&](const Join& join) { return plan.slot_of(join, 0).removed; });
    for (Join& join : relation.joins) joins.push_back(&join);
  }
  for (Join* join : joins) choose_accesses(store, *join, plan);
  for (std::size_t i = 0; i < plan.layout.matched; ++i)
    if (plan.is_counted(i)) need_whole_rows(plan.relations[i]);
  for (std::size_t i = plan.layout.matched; plan.layout.is_hidden(i); ++i) assert(!plan.is_counted(i));
  for (const Form& form : plan.forms) {
    for (const Addition& derived : form.derived) need_whole_rows(plan.relations[*derived.relation]);
    const std::optional<Term> priority = form.original ? std::nullopt : priority_in_columns(program, form);
    plan.priority_columns.push_back(
        priority ? column_for(*priority, plan.relations[form.slots[*form.leader].relation]) : 0);
  }
  for (const Join* join : joins) {
    for (std::size_t level = 0; level < join->levels.size(); ++level) {
      const std::size_t relation = plan.slot_of(*join, level).relation;
      RelationPlan& planned = plan.relations[relation];
      if (level != 0 || !planned.streamed) planned.loses_rows |= plan.displaces(*join, level);
      planned.loses_rows |= plan.layout.relations[relation].vacancies_of.has_value();
    }
  }
}

}  // namespace retort::compiled

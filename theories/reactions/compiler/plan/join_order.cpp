#include "theories/reactions/compiler/plan/join_order.hpp"

#include <algorithm>
#include <cmath>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/columns/store.hpp"
#include "theories/reactions/compiler/plan/keys.hpp"
#include "theories/reactions/computed_keys.hpp"
#include "theories/reactions/expressions.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {
namespace {

class JoinOrder {
 public:
  JoinOrder(const Program& program, const Plan& plan, Store& store, std::size_t form)
      : program_(program),
        terms_(program.terms),
        plan_(plan),
        store_(store),
        form_(plan.forms[form]),
        kinds_(plan.kinds[form]),
        known_(form_.variables),
        untested_(form_.conditions),
        is_placed_(form_.absences.size()),
        join_{form} {}

  Join starting_from(std::span<const std::size_t> slots) && {
    append({slots.front()});
    double combinations = 1;
    join_.cost = 1;
    while (join_.levels.size() < form_.slots.size()) {
      const std::size_t place = join_.levels.size();
      append(place < slots.size() ? loop_for(slots[place]) : narrowest_level());
      combinations *= join_.levels.back().fanout;
      join_.cost += combinations;
    }
    // What may fail is tested last and in order, on a whole combination.
    std::ranges::copy(untested_, std::back_inserter(join_.levels.back().conditions));
    join_.levels.back().defining = untested_.end() - std::ranges::find_if(untested_, [&](Term test) {
                                     return !uses_only(test, known_);
                                   });
    for (const Forbidden& absence : form_.absences)
      for (const std::size_t variable : absence.needs) known_[variable] = true;
    add_absences(join_.levels.back(), true);
    return std::move(join_);
  }

 private:
  bool is_on(CompiledShortCut short_cut) const { return plan_.switches.is_on(short_cut); }

  /// A harmless condition has the same value whenever it is tested, so no combination of these rows can react
  /// if it is false here. If it overflows here, `run_compiled` goes on without early tests.
  void append(Level level) {
    const std::vector<bool> known_before = level.access == Level::Access::tree ? known_ : std::vector<bool>();
    for (const std::size_t variable : variables_of(form_.slots[level.slot].pattern)) known_[variable] = true;
    std::erase_if(untested_, [&](Term condition) {
      const bool ready =
          is_harmless(condition) && uses_only(condition, known_) && is_on(CompiledShortCut::early_conditions);
      if (ready) level.conditions.push_back(condition);
      return ready;
    });
    Level& added = join_.levels.emplace_back(std::move(level));
    add_absences(added, false);
    if (added.access != Level::Access::tree) return;
    for (Level& absence : added.absences)
      absence.ends_loop = cut_by(terms_, form_.absences[absence.slot], form_.slots[added.slot], kinds_,
                                 known_before) == Cut{added.bounded_column, added.is_descending};
  }

  /// The same goes for an absence whose conditions cannot loop, until a firing adds rows.
  void add_absences(Level& level, bool is_last) {
    for (std::size_t i = 0; i < form_.absences.size(); ++i) {
      const Forbidden& absence = form_.absences[i];
      const bool is_ready =
          absence.is_speculable && is_on(CompiledShortCut::early_absences) &&
          std::ranges::all_of(absence.needs, [&](std::size_t variable) { return known_[variable]; });
      if (is_placed_[i] || !(is_last || is_ready)) continue;
      is_placed_[i] = true;
      Level& search = level.absences.emplace_back(level_for(i, absence.slot, absence.conditions));
      search.conditions = absence.conditions;
      if (!is_worth_a_tree(absence.slot, search)) continue;
      add_bounds(absence.slot, absence.conditions, search);
      if (search.lower || search.upper) search.access = Level::Access::tree;
    }
  }

  /// Nested loops meet the same combinations in any order, so a wrong estimate costs only time.
  Level narrowest_level() {
    std::optional<Level> best;
    for (std::size_t slot = 0; slot < form_.slots.size(); ++slot) {
      if (std::ranges::count(join_.levels, slot, &Level::slot) != 0) continue;
      Level level = loop_for(slot);
      if (!best || (level.fanout < best->fanout && is_on(CompiledShortCut::join_order)))
        best = std::move(level);
    }
    return *best;
  }

  /// The rows of one key are taken to be few, unless the reaction uses them up one by one, as those of a
  /// queue.
  bool is_worth_a_tree(const Slot& slot, const Level& level) const {
    const auto takes_one = [&](const Slot& other) {
      return other.relation == slot.relation && other.removed;
    };
    return is_on(CompiledShortCut::trees) && plan_.relations[slot.relation].eager && level.computed.empty() &&
           (std::ranges::all_of(level.keys, &Term::is_ground) ||
            level.fanout >= tuning::least_bisected_fanout || std::ranges::any_of(form_.slots, takes_one));
  }

  Level loop_for(std::size_t slot_number) {
    const Slot& slot = form_.slots[slot_number];
    Level level = level_for(slot_number, slot, untested_);
    if (!is_on(CompiledShortCut::early_absences) || !is_worth_a_tree(slot, level)) return level;
    for (const Forbidden& absence : form_.absences) {
      const std::optional<Cut> cut = cut_by(terms_, absence, slot, kinds_, known_);
      if (!cut) continue;
      const Term cell = slot.cells[cut->column];
      const Bounds bounds = bounds_on(terms_, cell, kinds_[cell.variable_index()], untested_, known_);
      level.access = Level::Access::tree;
      level.bounded_column = cut->column;
      level.is_descending = cut->is_descending;
      level.lower = bounds.lower;
      level.upper = bounds.upper;
      // Where the rows block each other, only the first of them can pass.
      if (absence.slot.relation == slot.relation) level.fanout = std::min(level.fanout, 1.0);
      break;
    }
    return level;
  }

  Level level_for(std::size_t slot_number, const Slot& slot, std::span<const Term> conditions) {
    const RelationPlan& relation = plan_.relations[slot.relation];
    const double growth = relation.grows ? tuning::expected_growth : 0;
    Level level{slot_number};
    level.fanout = static_cast<double>(store_[slot.relation].rows()) + growth;
    for (std::size_t column = 0; column < slot.cells.size(); ++column) {
      if (!relation.columns[column].is_key) continue;
      if (const std::optional<Term> key = key_for(slot.cells[column], conditions)) {
        level.key_columns.push_back(column);
        level.keys.push_back(*key);
        level.fanout /= store_.spread(slot.relation, column).distinct + growth;
      }
    }
    if (!level.keys.empty()) level.fanout = std::max(level.fanout, tuning::least_keyed_fanout);
    if (!relation.is_resident()) add_computed_keys(slot, conditions, level);
    if (relation.is_resident() && is_on(CompiledShortCut::ordered_indexes) &&
        (level.keys.empty() || level.fanout >= tuning::least_bisected_fanout))
      add_bounds(slot, conditions, level);
    return level;
  }

  /// A row that can react has the computed value, or one in the window, and the conditions are still tested.
  void add_computed_keys(const Slot& slot, std::span<const Term> conditions, Level& level) const {
    if (level.keys.size() == slot.cells.size()) return;
    const KeySearch search{program_, slot, conditions, kinds_, known_};
    std::vector<FoundKey> found;
    if (is_on(CompiledShortCut::computed_keys)) found = search.computed();
    if (is_on(CompiledShortCut::grids)) std::ranges::copy(search.grid(), std::back_inserter(found));
    if (found.empty()) return;
    level.last_keys = level.keys;
    for (const auto& [column, first, last] : found) {
      level.computed.push_back(column);
      level.keys.push_back(first);
      level.last_keys.push_back(last);
    }
    level.fanout = std::min(level.fanout, level.keys == level.last_keys ? 1 : tuning::fanout_of_grid);
  }

  /// The value that the cell has in every combination that can react. Equal values are equal words, so an
  /// index on words finds all such rows.
  std::optional<Term> key_for(Term cell, std::span<const Term> conditions) const {
    if (!is_on(CompiledShortCut::key_indexes)) return std::nullopt;
    if (uses_only(cell, known_) && (cell.is_variable() || cell.is_ground())) return cell;
    if (!cell.is_variable() || !is_on(CompiledShortCut::equation_keys)) return std::nullopt;
    for (const Term condition : conditions) {
      if (!may_serve_as_key(program_, condition)) continue;
      const bool integers = kinds_[cell.variable_index()] == Kind::integer;
      const auto solved = solve_for(terms_, cell, condition[0], condition[1], integers);
      if (solved && uses_only(solved->value, known_)) return solved->value;
    }
    return std::nullopt;
  }

  /// A row outside the bounds fails the condition that they come from. The column can be a key, so the rows
  /// stay sorted by it. The condition is still tested, so a bound that has become too wide does no harm.
  void add_bounds(const Slot& slot, std::span<const Term> conditions, Level& level) const {
    int most_sides = 0;
    for (std::size_t column = 0; column < slot.cells.size(); ++column) {
      const Term cell = slot.cells[column];
      if (!cell.is_variable() || std::ranges::count(level.key_columns, column) != 0 ||
          !plan_.relations[slot.relation].columns[column].is_key)
        continue;
      const Bounds bounds = bounds_on(terms_, cell, kinds_[cell.variable_index()], conditions, known_);
      const int sides = (bounds.lower ? 1 : 0) + (bounds.upper ? 1 : 0);
      if (sides <= most_sides) continue;
      most_sides = sides;
      level.bounded_column = column;
      level.lower = bounds.lower;
      level.upper = bounds.upper;
    }
    if (most_sides != 0) level.fanout = most_sides == 2 ? std::sqrt(level.fanout) : level.fanout / 2;
  }

  const Program& program_;
  TermStore& terms_;
  const Plan& plan_;
  Store& store_;
  const Form& form_;
  const std::vector<Kind>& kinds_;
  std::vector<bool> known_;
  std::vector<Term> untested_;
  std::vector<bool> is_placed_;  // Of the absences.
  Join join_;
};

bool has_level(const Join& join, bool (*is_sought)(const Level&)) {
  return std::ranges::any_of(join.levels, [&](const Level& level) {
    return is_sought(level) || std::ranges::any_of(level.absences, is_sought);
  });
}

}  // namespace

Join order_join(const Program& program, const Plan& plan, Store& store, std::size_t form,
                std::span<const std::size_t> first_slots) {
  return JoinOrder(program, plan, store, form).starting_from(first_slots);
}

bool has_computed_key(const Join& join) {
  return has_level(join, [](const Level& level) { return !level.computed.empty(); });
}

bool has_tree(const Join& join) {
  return has_level(join, [](const Level& level) { return level.access == Level::Access::tree; });
}

void break_symmetries(const Plan& plan, Join& join, std::size_t first_level) {
  for (std::size_t level = first_level; level < join.levels.size(); ++level)
    for (std::size_t earlier = first_level; earlier < level; ++earlier)
      if (plan.slot_of(join, earlier).symmetry == plan.slot_of(join, level).symmetry)
        join.levels[level].after = earlier;
}

}  // namespace retort::compiled

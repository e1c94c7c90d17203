// How a stage will run: how each relation is stored, and the loops that look for each reaction's elements.
//
// One invariant makes the search complete: every combination of rows that could react has a row that is
// *waiting* or *dirty*. Such a row drives a join with the others, and then is so no longer.
#pragma once

#include <optional>
#include <vector>

#include "theories/reactions/compiler/plan/form.hpp"
#include "theories/reactions/compiler/plan/kinds.hpp"

namespace retort::compiled {

class Store;

/// A limit on a column, from an inequality.
struct Bound {
  Term value;
  bool strict;
};

/// One loop of a join, over the rows that could fill a slot.
struct Level {
  enum class Access {
    scan,   ///< Every row, or those within the bounds.
    dense,  ///< The relation is sorted by the key, and an array gives the rows of each key.
    hash,
    tree,  ///< The rows of a key, within the bounds, in the order of `bounded_column`.
  };

  /// The conditions that need no defined variable.
  std::span<const Term> filtered() const { return std::span(conditions).first(conditions.size() - defining); }
  /// Whether the look-up makes sure that the column holds the cell.
  bool implies(std::size_t column, Term cell) const {
    const auto key = std::ranges::find(key_columns, column);
    return key != key_columns.end() && keys[key - key_columns.begin()] == cell;
  }

  const std::optional<Bound>& first_bound() const { return is_descending ? upper : lower; }
  const std::optional<Bound>& last_bound() const { return is_descending ? lower : upper; }

  std::size_t slot;
  Access access = Access::scan;
  /// Past the relation's own columns come its computed ones.
  std::vector<std::size_t> key_columns;
  std::vector<Term> keys;  ///< The values that those columns must have.
  /// Empty, or for each key the greatest value to try. One that differs from its key is a row of a grid's
  /// cells.
  std::vector<Term> last_keys;
  std::vector<Term> computed;  ///< Until the storage is chosen: the expression of each computed key.
  /// Among rows with one key the relation is sorted by `bounded_column`, so bounds are found by bisection.
  std::size_t bounded_column = 0;
  std::optional<Bound> lower;
  std::optional<Bound> upper;
  bool is_descending = false;        ///< Of a tree.
  bool ends_loop = false;            ///< Of an absence: if it blocks a row, it blocks all that follow.
  std::optional<std::size_t> after;  ///< The level of a symmetric slot, whose row must come earlier.
  std::vector<Term> conditions;      ///< Those that are tested as soon as this row is known.
  std::size_t defining = 0;          ///< How many of them are a definition or come after one.
  std::vector<Level> absences;       ///< Tested after those. Each `slot` is a place in `Form::absences`.
  double fanout = 1;                 ///< How many rows the loop is expected to visit.
};

/// Nested loops. The row of the first level, the *driver*, is given.
struct Join {
  std::size_t form;
  std::vector<Level> levels;
  double cost = 0;  ///< Rows visited for each driver, by estimate.
};

struct ColumnPlan {
  enum class Trend { constant, falling, rising, varying };

  Kind kind = Kind::unknown;
  Trend trend = Trend::constant;
  bool wakes = false;       ///< An update may let the row react where it could not before.
  bool is_key = true;       ///< Indexes may use it.
  bool is_indexed = false;  ///< One does, or a computed column.
};

/// A *streamed* relation's rows wait in a queue, meet those that have settled, and settle if they are still
/// there. A *resident* relation gains no rows and keeps its keys, so it is sorted and indexed once; an update
/// marks a row as dirty. An *eager* one is for reactions that must see all its rows, as an absence does: a
/// new row enters the indexes at once, and is dirty.
struct RelationPlan {
  bool is_resident() const { return !streamed && !eager; }

  bool streamed = false;
  bool eager = false;
  bool grows = false;
  bool loses_rows = false;  ///< Settled rows may be removed.
  std::vector<ColumnPlan> columns;
  /// Further columns, as expressions whose variables are the numbers of columns.
  std::vector<Term> computed;
  std::vector<std::vector<std::size_t>> hash_keys;  ///< The columns of each hash index.
  std::vector<std::size_t> order;                   ///< The columns by which a resident relation is sorted.
  std::vector<Join> joins;                          ///< Those that a waiting or dirty row drives.
};

struct Plan : Forms {
  CompiledSwitches switches;
  std::vector<std::vector<Kind>> kinds;  ///< Of each form's variables.
  std::vector<RelationPlan> relations;
  /// For each form with no streamed relation and no vacancy: a join that finds everything if every row drives
  /// it.
  std::vector<std::optional<Join>> sweeps;
  /// For each form that has a leader and is no variant: the column of its relation that holds the priority.
  std::vector<std::size_t> priority_columns;

  const Slot& slot_of(const Join& join, std::size_t level) const {
    return forms[join.form].slots[join.levels[level].slot];
  }
  bool is_counted(std::size_t relation) const { return layout.relations[relation].is_counted; }
  bool has_priorities() const { return !forms.empty() && !forms.front().source->priority.empty(); }
  bool wakes(const Slot& slot) const;
  /// The relations that may get the rows.
  std::vector<std::size_t> targets_of(const Addition& addition) const;
  /// Whether a firing of the form may add to the relation or change its rows.
  bool may_add_to(const Form& form, std::size_t relation) const;
  /// Whether a firing takes the row from its place. A settled row that an update wakes must wait again,
  /// and an eager one whose keys change enters anew.
  bool displaces(const Join& join, std::size_t level) const;
};

/// The store gives the sizes of the relations and the spread of their columns.
Plan make_plan(const Program& program, Forms forms, Store& store, CompiledSwitches switches,
               const Budget& budget);

}  // namespace retort::compiled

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
  };

  std::size_t slot;
  Access access = Access::scan;
  std::vector<std::size_t> key_columns;
  std::vector<Term> keys;  ///< The values that those columns must have.
  /// Among rows with one key the relation is sorted by `bounded_column`, so bounds are found by bisection.
  std::size_t bounded_column = 0;
  std::optional<Bound> lower;
  std::optional<Bound> upper;
  std::optional<std::size_t> after;  ///< The level of a symmetric slot, whose row must come earlier.
  std::vector<Term> conditions;      ///< Those that are tested as soon as this row is known.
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
  bool wakes = false;  ///< An update may let the row react where it could not before.
};

/// A *streamed* relation's rows wait in a queue, meet those that have settled, and settle if they are still
/// there. A *resident* relation gains no rows and keeps its keys, so it is sorted and indexed once; an update
/// marks a row as dirty.
struct RelationPlan {
  bool streamed = false;
  bool grows = false;
  bool loses_rows = false;  ///< Settled rows may be removed.
  std::vector<ColumnPlan> columns;
  std::vector<std::size_t> order;  ///< The columns by which a resident relation is sorted.
  std::vector<Join> joins;         ///< Those that a waiting or dirty row drives.
};

struct Plan {
  std::vector<Form> forms;
  CompiledSwitches switches;
  std::vector<std::vector<Kind>> kinds;  ///< Of each form's variables.
  std::vector<RelationPlan> relations;
  /// For each form whose relations are all resident: a join that finds everything if every row drives it.
  std::vector<std::optional<Join>> sweeps;

  const Slot& slot_of(const Join& join, std::size_t level) const {
    return forms[join.form].slots[join.levels[level].slot];
  }
  bool wakes(const Slot& slot) const;
  /// Whether a firing takes the row from its place. A settled row that an update wakes must wait again.
  bool displaces(const Join& join, std::size_t level) const;
};

/// The store gives the sizes of the relations and the spread of their columns.
Plan make_plan(const Program& program, std::vector<Form> forms, Store& store, CompiledSwitches switches,
               const Budget& budget);

}  // namespace retort::compiled

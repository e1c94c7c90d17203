// The short cuts of the compiled engine. Each may change which firings happen, but every firing is one that
// the reactions allow, and the run ends only when none is left. The reason stands beside the code of each.
// Outside the tests all are on, except after a condition has overflowed out of its turn: see `run_compiled`.
#pragma once

#include <cstdint>

#include "engine/base/limits/switches.hpp"

namespace retort {

enum class CompiledShortCut : std::uint8_t {
  // In plan/.
  inlining,            ///< The call of a small function is replaced by its body.
  magnitude_bounds,    ///< `abs(x) < k` becomes a bound on each side.
  product_cases,       ///< An `if` that chooses a product's constructor splits the reaction in two.
  shapes,              ///< Elements are divided among relations by their constructors.
  update_in_place,     ///< A product takes over the row of an element that is removed.
  symmetry,            ///< Patterns that can trade elements are filled in one order only.
  column_kinds,        ///< One cell tells whether a whole column holds integers or floats.
  trends,              ///< A value that only falls is not tested again for being large, nor the reverse.
  selective_waking,    ///< The update of a cell that nothing tests starts no search.
  resident_relations,  ///< A relation that gains no rows is sorted and indexed once.
  join_order,          ///< The pattern with the fewest candidates is filled first.
  early_conditions,    ///< A harmless condition is tested as soon as its variables are known.
  key_indexes,         ///< Rows are looked up by the cells whose values are known.
  equation_keys,       ///< An equation is solved for a cell, which makes its value known.
  dense_indexes,       ///< Integer keys that lie close together index an array.
  ordered_indexes,     ///< Inequalities narrow a loop by bisection.

  computed_keys,  ///< Rows are looked up by the value of an expression.
  settings,       ///< The fields of an element that is alone of its kind and never changes are constants.
  grids,          ///< Rows whose cells must lie near known values are looked up in a grid.
  unindexed_constants,  ///< A cell that changes is not indexed for a constant, where others find the row.
  trees,                ///< An absence with bounds searches a tree, and a row that it blocks may end a loop.
  early_absences,       ///< An absence is tested as soon as its variables are known.
  leaders,              ///< The rows of a pattern that settles the priority wait in a heap.
  /// Only a relation with many copies counts them. With this off, all do.
  counting_threshold,
  // In lowering/ and native/.
  bulk_firing,          ///< A match on counted rows fires as often as they allow, at once.
  unique_keys,          ///< A dense index with one row for each key needs no loop.
  twin_start,           ///< A row that equals the one before it skips the partners that that one has met.
  enough_rows,          ///< A join does not start while an inner loop has too few rows.
  forget_removed_rows,  ///< A search unlinks the removed rows that it meets.
  resume,               ///< After a firing the search goes on from where it was.
  repetition,           ///< A firing that only updates integers is repeated in registers.
  vector_filters,       ///< Rows that fail a condition are skipped four at a time.
  compiled_functions,   ///< Functions are evaluated strictly, without the narrowing machine.
  single_values,        ///< A false condition that makes no choice is not asked for other values.
  machine_code,         ///< Routines are translated, not interpreted.

  // In runtime/.
  head_start,         ///< The least of the values that only fall spreads first.
  changed_rows_only,  ///< After the first sweep, only the rows that changed drive a join.
  sweep_again,        ///< One sweep stands in for the visits of many changed rows.
  pursuit,            ///< While few rows of an eager relation are dirty, one kernel takes them as they come.
  parked_queues,      ///< A new partner wakes parked leaders one by one, the least first.
  match_heaps,        ///< Where no pattern leads, the matches that keys find wait in the heap themselves.
  token_games,   ///< Reactions on ground elements alone run on counters, and cycles are repeated at once.
  saturation,    ///< Reactions that only derive run as Datalog.
  shorter_side,  ///< Of two patterns that could give a variable, the one with fewer rows does.
  reuse,         ///< A stage in a loop keeps its plan and its code.
  hints,         ///< Threads find out where a waiting row's search may start.
  records,       ///< Threads list the combinations that could fire.
  partitions,    ///< Parts of the multiset react on their own.
  /// The last three are used only where threads would pay. With this off, they serve the smallest input too.
  sharing_threshold,

  // In collections/.
  hashed_collections,  ///< Sets and multisets are versions of hash tables while a stage runs.
  /// Old versions are freed only when there are many. With this off, that is done every few firings.
  collecting_threshold,

  count
};

using CompiledSwitches = Switches<CompiledShortCut>;

}  // namespace retort

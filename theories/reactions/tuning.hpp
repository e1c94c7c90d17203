// The numbers by which the reaction engines choose among methods. They can change which firings happen and
// how long they take, but every firing is allowed and the result is stable. *Effort* is rows tried and
// functions called.
#pragma once

#include <cstddef>
#include <cstdint>

namespace retort::tuning {

// What is compiled. The rest runs on the counted store, or on the narrowing machine.

/// The compiler nests a loop for each pattern, and each pattern may drive a join. Past these, compiling takes
/// longer than it saves.
constexpr std::size_t most_compiled_reactions = 500;
constexpr std::size_t most_compiled_patterns = 12;
constexpr std::size_t most_compiled_loops = 10'000;
constexpr std::size_t most_compiled_expressions = 100;
constexpr std::size_t most_compiled_functions = 100;
constexpr std::size_t most_compiled_rules = 32;
/// In parts of a term. The compiler recurses over them.
constexpr std::size_t largest_compiled_term = 600;
constexpr std::size_t largest_compiled_body = 1000;
/// Counting makes each new row look for its twin, so it waits for this many repeats, or more equal patterns
/// than the second.
constexpr double least_counted_repeats = 16;
constexpr std::ptrdiff_t most_uncounted_twins = 3;
/// A table is counted if a sample shows few elements, with this many rows for each.
constexpr std::size_t rows_per_repeated_element = 32;
/// Inlining copies arguments, and each case of a product is a join of its own, so both can grow
/// exponentially.
constexpr std::size_t largest_inlined = 200;
constexpr int deepest_inlining = 6;
constexpr std::size_t most_product_cases = 8;
/// The largest value that takes the place of its name, where it is computed again for each use.
constexpr std::size_t largest_unfolded = 60;
/// Vector code keeps each part of a condition in a slot of the stack. Among few rows, setting it up takes
/// longer than it saves.
constexpr std::size_t largest_filtered = 120;
constexpr double least_filtered_fanout = 16;

/// For register allocation, a loop is taken to run two to the power of this many times.
constexpr unsigned loop_heat = 3;

// Join orders and indexes.

/// Assumed of a relation that reactions add to, on top of the rows that it starts with.
constexpr double expected_growth = 1000;
/// Enough cells to tell a column of a few values from one whose values all differ.
constexpr std::size_t sampled_cells = 1024;
/// Columns are seldom independent, and a look-up has its cost even if it finds nothing.
constexpr double least_keyed_fanout = 0.5;
/// Bisection does not pay among the few rows of one key.
constexpr double least_bisected_fanout = 32;
/// A dense index has a place for each possible key. It may be a few times larger than the rows, or small in
/// any case.
constexpr double dense_places_per_row = 8;
constexpr double free_dense_places = 1024;
/// Columns and indexes grow by at most these factors, towards the number of rows that the stage began with.
constexpr std::size_t boldest_growth = 32;
constexpr std::size_t boldest_index_growth = 8;
/// A hash index has two chains for each row that it has room for. Past this room, memory costs more than
/// collisions, and it has one.
constexpr std::size_t largest_sparse_index = 1 << 20;
/// Compacting a relation rebuilds its indexes, so it waits until one row in so many is removed, and a few
/// more.
constexpr std::uint64_t removed_share = 3;
constexpr std::uint64_t spare_removed_rows = 16;
/// Dirty rows are found by a scan, and so in the order of memory, once they are so many and one row in so
/// many.
constexpr std::uint64_t least_scanned_dirty_rows = 256;
constexpr std::uint64_t scanned_dirty_share = 64;

/// A column serves to find a row without the others if it has at most this many rows for each value.
constexpr double rows_of_selective_key = 4;
/// A look-up meets two cells in each dimension. Its reach is wider by the margin, which is far above what a
/// few operations can lose to rounding.
constexpr std::size_t most_grid_dimensions = 3;
constexpr double grid_margin = 1e-9;
/// Of the rows near a value, a grid is taken to offer this many.
constexpr double fanout_of_grid = 4;

// The scheduler of compiled code.

/// With more dirty rows than this, they are taken oldest first, in batches.
constexpr std::uint64_t most_pursued_rows = 4;
/// A search may wait for lesser priorities while this many others do, each on the stack. They all
/// return for a compaction, which therefore waits for so many removed rows.
constexpr std::size_t deepest_yield = 32;
constexpr std::uint64_t least_agenda_garbage = 256;
/// A stage in a loop is planned so that it can be run again, if its elements are fewer than this. Compiling
/// then takes about as long as a pass. It is planned anew when their number has changed by the factor.
constexpr std::uint64_t most_reused_rows = 1 << 16;
constexpr std::uint64_t growth_before_replanning = 8;

/// A range is fed in, and a relation is swept, by pieces that stay in the cache. A range that reacts away is
/// never held whole.
constexpr std::size_t range_piece = 1 << 14;
constexpr std::size_t sweep_piece = 1 << 17;
/// Admission pauses after this many tries, or one for each settled row, so that the relation can be
/// compacted.
constexpr std::uint64_t shortest_admission = 1 << 10;
/// The effort of a batch on one thread: long beside the call of a kernel, and short enough for the cost model
/// to follow.
constexpr double batch_alone = 1 << 14;
/// The cost model forgets older effort than this, as a run's phases differ.
constexpr double remembered_effort = 1 << 18;

// Threads in compiled code.

/// A run starts no thread before this much effort, and shares no batch of less than the second, as waking
/// threads takes about that long.
constexpr double effort_before_sharing = 1 << 19;
constexpr double least_shared_effort = 1 << 16;
/// Firing is not shared, so there must be this much effort for each firing.
constexpr double least_effort_per_firing = 3;
/// Speculation has paid if the one thread that fires has then had less than this share of the others' effort.
constexpr double most_sequential_share = 0.5;
/// A hint lets a row skip partners that do not fit, which pays only if it has many to try.
constexpr double least_hinted_effort = 256;
/// Hints cover only the rows that had settled before the batch, so its own rows meet each other on one
/// thread. That stays the lesser part if each row has this many old partners for each row of the batch.
constexpr double partners_per_hinted_row = 4;
/// The effort of a batch for each thread. Records are many and go stale, so their batches are the shorter.
constexpr double batch_of_hints = 1 << 24;
constexpr double batch_of_records = 1 << 18;
/// Shares and parts differ in cost, so each thread has several.
constexpr std::size_t shares_per_thread = 8;
constexpr std::size_t parts_per_thread = 4;
/// The fewest elements that pay for compiling the reactions once for each part, if they call functions and if
/// they do not.
constexpr std::uint64_t least_partitioned_with_calls = 1 << 8;
constexpr std::uint64_t least_partitioned = 1 << 21;

// Datalog.

/// A table of facts grows by this factor. It becomes a bitmap when that has at most so many words for each
/// slot, or is small in any case.
constexpr std::size_t fact_table_growth = 4;
constexpr std::size_t bitmap_words_per_slot = 2;
constexpr std::size_t free_bitmap_words = 1 << 16;
/// A stage that has had less effort than this for each of its first rounds goes on without them.
constexpr std::uint64_t trial_rounds = 1024;
constexpr std::uint64_t least_effort_of_round = 16;
/// Each choice of the shorter side doubles the code after it.
constexpr std::size_t most_join_choices = 3;
/// Threads take the drivers by slices of about this effort, once there is as much as the second in all.
constexpr double effort_of_slice = 1 << 13;
constexpr double least_shared_derivation = 1 << 14;
constexpr std::size_t slices_between_reports = 1 << 12;

// Reaction loops under `solve`.

/// Calls of functions that only pass a call on are followed this deep, and loops are read only if their rules
/// have no more parts than the second, since reading recurses over them.
constexpr int deepest_unfolding = 16;
constexpr std::size_t largest_loop_term = 4000;
/// The most calls that are followed to show that a function needs an argument.
constexpr std::size_t most_strictness_calls = 1000;
/// The engines count elements in 64 bits, and several series may be added up.
constexpr std::uint64_t longest_series = std::uint64_t{1} << 48;
/// Setting an engine up takes about as long as this many tries of a match on the narrowing machine. So the
/// machine starts, and hands over once it may have spent as much. A lap of a loop costs the second beside its
/// tries.
constexpr double tries_worth_an_engine = 4096;
constexpr double tries_in_a_lap = 16;
/// After an engine has given a call back, a loop with one value offers it again this many laps later.
constexpr std::uint64_t laps_between_offers = 1 << 14;
/// Where other branches of a fair search wait, a run that may not end gets so many firings, and then starts
/// again with so many times more. In between it lets some steps go by: enough for the others to be split off
/// and have a round, and more after a longer attempt.
constexpr std::uint64_t first_attempt = 1 << 20;
constexpr std::uint64_t attempt_growth = 16;
constexpr std::uint64_t least_steps_between_attempts = 1 << 21;
constexpr std::uint64_t firings_per_yielded_step = 256;

/// A user is told of a reaction that has spent so long, with so many tries for each firing and for each
/// element.
constexpr double seconds_of_long_scan = 2;
constexpr std::uint64_t tries_of_long_scan = 30;

// The counted store and its schedules.

/// With fewer reactions, asking each is as quick as looking up those that an element may fill.
constexpr std::size_t fewest_indexed_reactions = 8;
/// For a priority that is a sum over k patterns, a lane tries k to the power of k choices at each turn.
constexpr std::size_t most_summed_patterns = 3;
/// A monitor hears of a stage's progress after so many searches, and one more for each reaction in the
/// report.
constexpr std::uint64_t searches_between_reports = 32;
/// A smaller result stays a list, since columns pay only when it is sorted or compiled in bulk.
constexpr std::size_t fewest_for_tables = 100;
/// From this many patterns of one outline on, counting the elements is cheaper than trying their orders.
constexpr std::size_t least_crowd = 4;
/// Threads need every index built in advance, and a pattern has one for each set of its variables.
constexpr std::size_t most_indexes_of_pattern = 32;
/// `fair` marks queued elements in an array for the first few reactions. One for each would take their number
/// times the size of the store.
constexpr std::size_t most_queue_arrays = 16;
/// `maximal` searches ahead for a batch of elements. A small batch is seldom spoilt by earlier firings, so it
/// is kept just large enough for these tries, which pay for waking the workers.
constexpr std::size_t least_batch = 8;
constexpr std::size_t largest_batch = 512;
constexpr std::uint64_t tries_worth_sharing = 20'000;
/// Where this share of a batch wants the same partners, searching ahead is wasted, and rests for some
/// batches.
constexpr double most_clashing_share = 0.75;
constexpr std::size_t rest_after_clashes = 16;
/// `random` tries to list all the ways after so many wasted draws, and then after twice as many each time. A
/// draw that succeeds makes up for some that fail, and one draw takes about as long as a few tries of a join.
constexpr std::uint64_t first_patience = 64;
constexpr std::uint64_t worth_of_hit = 32;
constexpr std::uint64_t tries_in_draw = 4;
/// The list is purged when it has doubled and grown by this much. It is dropped if one blind draw in so many
/// would succeed.
constexpr std::size_t ways_between_purges = 1024;
constexpr double draws_per_hit = 8;

// Sets and multisets inside elements.

/// A chain of this length is searched more quickly than its table is found.
constexpr std::size_t longest_scanned_collection = 8;
/// Building the table of a longer one takes about as long as this many searches of the chain.
constexpr std::uint32_t scans_before_table = 4;
/// Taking back a change that came to nothing is no reason to copy a table.
constexpr std::size_t longest_free_rerooting = 2;
/// Old versions are freed when there are this many pairs of words more, 64 MiB, and some more for each one
/// in use and each row. That pays for starting the engine again, if a firing takes only a few tries.
constexpr std::uint64_t least_room_for_collections = 1 << 22;
constexpr std::uint64_t room_for_each_in_use = 3;
constexpr std::uint64_t tries_in_quick_firing = 16;
/// A thread forgets the tables of terms that it only reads once they take this many pairs of words, 512 MiB.
constexpr std::uint64_t most_cached_for_collections = 1 << 25;
/// The expression for a pattern's rest doubles with each element that it picks.
constexpr std::size_t most_compiled_picks = 3;

}  // namespace retort::tuning

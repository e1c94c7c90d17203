// The numbers by which the narrowing machine trades one cost against another. They can change the order of
// answers and the time that they take, but not which there are. A *step* is one application of a rule.
#pragma once

#include <cstddef>
#include <cstdint>

namespace retort::tuning {

// Compiling.

/// A switch with no more cases is scanned, which beats a lookup until then.
constexpr std::size_t longest_scanned_switch = 8;
/// The analysis of demand recurses through calls. Past this depth it assumes that nothing is demanded.
constexpr int deepest_demand = 64;
/// Each condition's frame saves the variables of the later ones, which is quadratic. So a longer row becomes
/// a tree.
constexpr std::size_t longest_condition_row = 32;
constexpr std::size_t condition_tree_branches = 4;
/// Taking a result apart as it is built costs code for each constructor, so a long literal is joined as a
/// whole.
constexpr std::size_t longest_unrolled = 8;
/// Ordering a collection's patterns is quadratic, so only so many are ranked. A part with a known value
/// narrows the candidates more than a constructor does, which counts 1.
constexpr std::size_t most_ranked_patterns = 32;
constexpr std::size_t selectivity_of_known_part = 4;

// The machine.

/// Cells of a list that are computed before they are demanded: enough to spare most suspensions, and little
/// to waste.
constexpr int furthest_run_ahead = 24;
/// The parts that a comparison looks at before it answers that it does not know, so that it counts as one
/// step.
constexpr int most_compared_parts = 64;
/// The parts that are unified at once, as part of one step, and the cells of a value in which a variable is
/// looked for without marking them.
constexpr int most_unified_parts = 64;
constexpr int most_checked_parts = 12;

/// Generating native code for an instruction takes about as long as so many steps, and setting up as the
/// second number. A search gets the code once it has run that long, unless it would be larger than the third.
constexpr std::uint64_t steps_per_native_instruction = 200;
constexpr std::uint64_t steps_before_native_code = 20'000;
constexpr std::size_t most_native_instructions = 50'000;
/// Each case that can be guessed has much code of its own, so a longer switch is guessed by the interpreter.
constexpr std::size_t most_native_guesses = 64;

/// A collection is due after so many new words at least, which fit the cache. While the heap is small, a
/// multiple of what survived may be added before the next; once it is large, one and a half times that.
constexpr std::size_t least_allocation = 1 << 14;
constexpr std::size_t small_heap_growth = 16;
constexpr std::size_t small_heap = 1 << 20;
/// A multiset's elements are evaluated a row at a time. The first is short, since a match is often among its
/// elements; each next one is longer, so that the rows stay few, up to a size that fits a cell.
constexpr std::size_t shortest_row = 32;
constexpr std::size_t row_growth = 4;
constexpr std::size_t longest_row = 1 << 20;
/// How far back an element is compared for a repeat. Sorted multisets have theirs side by side.
constexpr std::size_t repeat_window = 256;
/// Elements with variables are cancelled by comparing pairs, which is quadratic.
constexpr std::size_t most_compared_elements = 64;

/// A ground collection with more elements is searched as a tree. A shorter chain is as quick to walk.
constexpr std::size_t longest_walked_collection = 32;
/// When a chain becomes a tree, so do its first few tails, which other collections are likely to share.
constexpr std::size_t converted_tails = 8;
/// A tree is built anew where more than one in so many of its elements would come or go singly.
constexpr std::size_t rebuilding_share = 16;
/// The steps that may go into evaluating look-ups' operands early: enough for a lazy table of some 200,000
/// entries, and then one for so many ordinary steps. An endless collection wastes no more than that.
constexpr std::uint64_t eager_steps = 1 << 21;
constexpr std::uint64_t steps_per_eager_step = 2;
/// What starting an attempt costs.
constexpr std::uint64_t steps_per_attempt = 8;
/// An attempt on a collection that took fewer steps found nothing worth the trouble.
constexpr std::uint64_t least_eager_steps = 128;
/// After such an attempt some look-ups go without one: one more each time, up to this many, and round again.
constexpr std::uint32_t most_skipped_look_ups = 128;

// Tables.

/// A table with more values gets an index.
constexpr std::size_t longest_scanned_table = 8;
/// A caller with a heap of up to so many words waits packed, which spares three allocations.
constexpr std::size_t largest_packed_caller = 256;
/// A `solutions` is shared among idle threads once it has been paused this often, and so is worth waking
/// them.
constexpr std::size_t pauses_before_sharing = 32;
/// The steps of a thread between two redistributions of the shares.
constexpr std::uint64_t sharing_round = 1 << 16;
/// Tabling is suggested once so many answers were repeats, and ten times as many as were new.
constexpr std::uint64_t repeats_before_advice = 1000;

// Reclaiming terms.

/// The store may grow by so many words, 2 MiB, before a collection, so that its tables stay in the cache.
constexpr std::size_t least_term_allocation = 1 << 18;
/// Making so many words of a large integer or string uses up a round as one step does, which bounds the
/// garbage of a round.
constexpr std::size_t term_words_per_step = 4;
/// Interning even the smallest takes as long as so many steps.
constexpr std::size_t steps_per_interned_term = 8;

// Rounds.

/// A search this short stays on one thread and in plain depth-first order, unless it is this many choices
/// deep.
constexpr std::uint64_t opening_steps = 1 << 20;
constexpr std::size_t deepest_opening = 4096;
/// Rounds start short, so that the first answers come at once, and grow until the wait at their end hardly
/// counts.
constexpr std::uint64_t shortest_round = 1024;
constexpr std::uint64_t longest_round = 1 << 20;
/// While the fair search has work for several threads, one that runs out waits for the rest of the round.
constexpr std::uint64_t longest_shared_round = 1 << 17;
/// One step can be slow, as on a huge integer, so the budget is polled often.
constexpr std::uint64_t steps_between_polls = 1 << 12;
/// About how many words can be copied in the time of one step. A branch is split only once its steps have
/// paid for that.
constexpr std::size_t words_per_step = 8;

// The fair search.

/// Going this many levels deeper than ever before, in one round, counts as diving.
constexpr std::size_t diving_levels = 64;
/// Splitting a long branch is dear, so it gives up this many choices at once.
constexpr std::size_t choices_per_dive = 256;
/// One part in so many of a round goes to the queue, or during a dive to the deep branch: enough to keep it
/// moving.
constexpr std::uint64_t queue_share = 8;
constexpr std::uint64_t diving_share = 4;
/// A turn of a queued branch has a least length, and lengthens with the queue. That keeps the queue to about
/// the square root of the work done. During a dive turns are short, so that the queue is searched almost
/// breadth first.
constexpr std::uint64_t shortest_turn = 8192;
constexpr std::uint64_t steps_per_waiting_branch = 64;
constexpr std::uint64_t shortest_diving_turn = 64;
constexpr std::uint64_t waiting_branches_per_diving_step = 128;

// The other searches.

/// These keep an endless run of steps, or of alternatives, from holding up the breadth-first queue.
constexpr std::uint64_t longest_breadth_first_turn = 1 << 14;
constexpr std::size_t most_siblings = 256;
/// The branches that one worker takes in a round. Those that it does not reach must be put back.
constexpr std::size_t largest_share = 256;
/// A heap of this many words or more waits unpacked, since a turn would not pay for copying it.
constexpr std::size_t large_heap = 1 << 14;
/// Depth-first workers stop running ahead once so many answers wait for their turn, which bounds the memory.
constexpr std::size_t most_held_back = 1 << 20;

}  // namespace retort::tuning

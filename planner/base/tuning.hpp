// The numbers by which the planner divides its effort. Each trades time or memory against the strength of a
// heuristic or the cost of a quick plan. None decides whether a plan is right. A limit at which input is
// refused stands where it is enforced.
#pragma once

#include "planner/base/quantities.hpp"
#include "planner/base/work.hpp"

namespace retort::planner::tuning {

// Choosing a method.

/// What is spent on a cheapest plan when none was asked for: too little for a user to notice.
constexpr Work optimal_attempt = 8'000'000;
/// With more blocks than this, that attempt will not find a cheapest plan.
constexpr std::size_t most_blocks_to_search = 12;
/// The lifted search's own attempt ends when its stored states have this many facts.
constexpr std::uint64_t lifted_optimal_attempt = 500'000;

// Invariant synthesis. Giving up early only leaves states larger.

/// So that one hopeless seed leaves work for the rest.
constexpr std::size_t most_candidates_from_a_seed = 300;
/// In effects examined; keeps it short beside grounding.
constexpr std::size_t most_synthesis_work = 3'000'000;
/// Of a predicate's arguments in a candidate: they grow factorially.
constexpr std::size_t most_placements = 16;

// The state space.

/// A node of the successor generator has a jump for each value, so it may span this many for each one that it
/// tests.
constexpr std::uint32_t jump_table_sparsity = 16;
/// Less work than this is done before another thread has woken.
constexpr Work least_shared_work = 100'000;
/// A batch's successors should still be in the cache when they are inserted.
constexpr std::uint64_t words_of_a_batch = 1 << 18;
/// Several tasks for each thread even out their lengths, and a slice of fewer states is not worth a task.
constexpr std::size_t slices_per_thread = 4;
constexpr std::size_t evaluation_runs_per_thread = 8;
constexpr std::size_t states_per_slice = 256;
/// So many insertions take about as long as one load from memory.
constexpr std::size_t prefetch_distance = 12;

// Optimal search.

/// Most of a batch in the last f-layer is wasted, so a batch is one part in so many of the expansions so far.
constexpr std::size_t expansions_per_batched_state = 256;
/// A guess at the work that a heuristic needs before it gives a useful bound, by operators. Blind search
/// first gets as much, which is enough for an easy task.
constexpr work_of::Linear lmcut_startup{500'000, 2000};
constexpr work_of::Linear patterns_startup{500'000, 1000};
/// An early lead may mislead, so a search that is behind still works, at most this many times less. Blind
/// search gets least, since the search with pattern databases is seldom much slower.
constexpr double longest_stride = 5;
constexpr double longest_blind_stride = 16;
/// A search whose bound a rival has passed counts as this many times further behind than their work alone
/// says.
constexpr double leader_bonus = 2;
/// Switching searches empties the cache, so a turn has a least length, and grows by one part in so many of
/// the work that is done. The loser of a race then overruns by no more than that part.
constexpr Work shortest_optimal_turn = 200'000;
constexpr Work turn_growth = 16;

// Pattern databases.

/// Orders of cost partitioning are judged on so many stored states, each of which costs a lookup for each
/// order.
constexpr std::size_t sampled_states = 256;
/// A projection may have one transition for this much of the selection's work, so that no single one uses it
/// up. The bounds let small tasks be solved exactly, and keep a large one's memory in check.
constexpr Work work_per_transition = 100;
constexpr Work least_transition_limit = 20'000;
constexpr Work most_transition_limit = 4'000'000;
/// The extensions of a useless pattern are seldom useful, so they wait as if they were this many times
/// larger.
constexpr double useless_pattern_handicap = 16;
/// After one part in so many of its work without a useful pattern, the selection takes the costs to be used
/// up.
constexpr Work stagnation_share = 4;
/// A counter is followed up to this multiple of the largest number that the task mentions for it, which
/// leaves room to stock up, and never so far that it could not share a pattern.
constexpr Count counter_headroom = 3;
constexpr Count most_counter_values = 1024;
/// A variable with more transitions of its own would fit few patterns.
constexpr std::size_t most_factor_moves = 1 << 20;

// Other heuristics.

/// Value passes down one link of a chain of production in each round. Cycles would go on for ever.
constexpr int most_potential_rounds = 32;
constexpr int most_balancing_rounds = 16;
/// For FF a step of average cost weighs this much more than a free one, whatever the unit of cost. The cap
/// keeps one very dear step from filling the sums.
constexpr double average_surcharge = 4;
constexpr double most_surcharge = 1000;
/// Lookahead takes a repeated step at most so often, as ordering the steps is quadratic at worst.
constexpr double most_lookahead_repeats = 500;

/// Along a chain of propositions, the labels that find landmarks grow with the square of its length.
constexpr Work most_label_work = 20'000'000;
/// A larger disjunctive landmark is met almost by chance, and says little.
constexpr std::size_t most_landmark_alternatives = 4;
/// Beside the goals. Each stored state has a bit for each landmark.
constexpr std::size_t most_landmarks = 4096;
/// Novelty needs a table of pairs for each class of states. A class gets one only when it has a state for
/// each so many words of the table, so that clearing it does not outweigh using it. All tables together take
/// 256 MiB at most.
constexpr std::size_t novelty_words_per_state = 256;
constexpr std::size_t most_novelty_words = std::size_t{1} << 25;

// Satisficing search.

/// Extra turns for preferred operators after progress. The larger is LAMA's; the smaller leaves turns for
/// exploration.
constexpr std::int64_t lookahead_boost = 1000;
constexpr std::int64_t exploring_boost = 10;
/// The threads meet after each round. A short one costs waking them; a long one lets the loser overrun.
constexpr Work shortest_round = 500'000;
constexpr Work most_round_growth = 200 * shortest_round;
/// By operators: how much longer the exploring search may look for a cheaper plan than the lookahead's. It
/// does not start unless that would take it along one part in so many of the plan.
constexpr work_of::Linear second_plan{80'000'000, 15'000};
constexpr std::size_t second_plan_reach = 8;
/// Action elimination is quadratic in the plan's length, so it is cut off.
constexpr Work action_elimination = 4 * optimal_attempt;
/// Improving a plan should never be the larger part of a run. So its neighbourhood is left alone if expanding
/// the plan's own states would exceed the work that found it by more than the first number. Otherwise the
/// search gets the second, and one part in so many of that work.
constexpr Work most_work_along_plan = 8 * optimal_attempt;
constexpr Work neighbourhood_work = optimal_attempt / 8;
constexpr Work neighbourhood_share = 32;
/// When more plans are wanted, the neighbourhood doubles and grows by this much, so that the first round has
/// some.
constexpr Work neighbourhood_increment = optimal_attempt / 16;
/// Its batches are one part in so many of the states so far, which bounds how far it overruns.
constexpr std::size_t neighbourhood_batch_share = 8;

// Explaining why there is no plan. Giving up early only makes the explanation less sharp.

/// The search for what blocks an action backtracks, and a chain of missing facts branches over the actions
/// that give each.
constexpr std::uint64_t most_facts_tried = 200'000;
constexpr std::size_t most_givers_tried = 20;

/// Steps beyond twice those of the search that failed, so that explaining never takes much longer than
/// failing.
constexpr std::uint64_t steps_to_explain = 200'000;
/// Each search for a part of the goal prepares the whole task anew, so both their number and their size are
/// bounded.
constexpr std::uint64_t most_searches_to_explain = 300;
constexpr std::uint64_t ground_actions_to_explain = 2'000'000;

}  // namespace retort::planner::tuning

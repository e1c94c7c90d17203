// The planner's cost model. Wherever it divides its effort, it counts work and never reads a clock, so that a
// run can be repeated. A unit is roughly a nanosecond. Only the ratios matter, and changing one can change
// which search finishes first, and so which plan is shown, but never whether a plan is right or cheapest.
#pragma once

#include <cstdint>

namespace retort::planner {

using Work = std::uint64_t;

namespace work_of {

/// The work of something that handles a number of items.
struct Linear {
  constexpr Work operator()(std::uint64_t items) const { return fixed + each * items; }

  Work fixed;
  Work each;
};

// In search.
constexpr Linear expansion{60, 3};           ///< By variables.
constexpr Linear successor{33, 4};           ///< By the words of a state, with the table's probes prefetched.
constexpr Linear lone_successor{100, 4};     ///< The same without prefetching.
constexpr Work astar_batch = 500;            ///< However few states it has.
constexpr Work astar_evaluation = 50;        ///< Beside the heuristic's own work.
constexpr Work least_evaluation = 20;        ///< Of any heuristic, before one is measured.
constexpr Linear greedy_expansion{300, 10};  ///< By applicable operators.
constexpr Work applicability_test = 4;
constexpr Work application = 6;

// In heuristics on the delete relaxation.
constexpr Work relaxed_exploration = 100;  ///< Beside resetting the operators.
constexpr Linear hmax_proposition{15, 3};  ///< By its consumers, as are the next two.
constexpr Linear hmax_update{15, 4};
constexpr Linear hadd_proposition{15, 2};
constexpr Linear goal_zone_proposition{10, 3};  ///< By its achievers.
constexpr Work cut_operator = 15;
constexpr Work lmcut_setup = 100;  ///< For each operator.
constexpr Work relaxed_step = 40;
constexpr Work counter_balance = 5;
constexpr Work repetition = 5;          ///< For each push, and each comparison that it is offered to.
constexpr Work observation = 10;        ///< For each proposition that holds, where there are dynamics.
constexpr Work landmark = 5;            ///< Looking up a proposition's, or following one's orderings.
constexpr Linear novelty_state{50, 2};  ///< By true propositions.
constexpr Linear novelty_row{20, 1};    ///< By words.
constexpr Work novelty_write = 5;
constexpr Work lookahead_demand = 5;  ///< For each step, as are the next two.
constexpr Work lookahead_pass = 20;
constexpr Work lookahead_ranking = 30;
constexpr Linear lookahead_repair{20, 4};  ///< By achievers.
constexpr Work potential = 3;

// In pattern databases.
constexpr Work pattern_proposal = 250;
constexpr Work causal_link = 2;
constexpr Work factor_operator = 60;
constexpr Work factor_move = 5;
constexpr Work label_lookup = 4;    ///< For each operator and variable.
constexpr Work label_sorting = 30;  ///< For each operator.
constexpr Work label_variable = 15;
constexpr Work product_move = 6;
constexpr Linear abstract_mutex{100, 1};  ///< By abstract states, as are the next two.
constexpr Linear projection{2000, 10};
constexpr Linear distances{100, 8};
constexpr Work stored_transition = 8;
constexpr Work followed_transition = 2;
constexpr Work sample_lookup = 5;
constexpr Work database_lookup = 10;  ///< Beside reading the state and adding the distances.

}  // namespace work_of
}  // namespace retort::planner

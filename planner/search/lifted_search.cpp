#include "planner/search/lifted_search.hpp"

#include <algorithm>
#include <deque>
#include <memory_resource>
#include <queue>

#include <absl/container/flat_hash_map.h>

#include "engine/base/limits/within_limits.hpp"
#include "planner/lifted/goal_distance.hpp"
#include "theories/reactions/multiset_table.hpp"

namespace retort::planner {
namespace {

/// Cheapest first, where a state is expanded once for each plan that is wanted: the K cheapest plans come to
/// a state by its K cheapest paths, since K cheaper ways there would make K cheaper plans. Once greedy, the
/// search takes turns among three orders, so it stays complete.
class LiftedSearch {
 public:
  LiftedSearch(const Problem& problem, const Objective& goal, const SearchOptions& options,
               LiftedSuccessors& successors, Budget& budget)
      : problem_(problem),
        goal_(problem, goal),
        conditions_(goal.conditions),
        options_(options),
        successors_(successors),
        budget_(budget) {}

  LiftedSearchResult run() && {
    within_limits(budget_, [&] {
      if (goal_.is_possible()) add({.parent = none}, state_of(problem_, problem_.initial));
      while (!has_all_plans() && !queues_[cheapest].empty()) visit(take());
    });
    result_.status = !result_.plans.empty() ? SearchStatus::solved
                     : budget_.stopped()    ? SearchStatus::limit
                                            : SearchStatus::unsolvable;
    result_.counters.states = states_.size();
    return std::move(result_);
  }

 private:
  static constexpr std::size_t none = SIZE_MAX;
  enum Order : std::uint8_t { cheapest, nearest, novel, orders };

  /// A path to a state.
  struct Node {
    std::size_t parent;
    Term label;
    Cost cost = 0;
    std::size_t state = 0;
    std::size_t sequence = 0;  // Equal for paths that show the same steps. Only kept for several plans.
    bool is_visited = false;
  };
  struct StateRecord {
    Cost least_cost;
    std::size_t visits = 0;
  };
  using Entry = std::pair<Cost, std::size_t>;
  using Queue = std::priority_queue<Entry, std::deque<Entry>, std::greater<>>;

  bool has_all_plans() const { return result_.plans.size() == options_.plans; }

  std::size_t take() {
    is_greedy_ = !options_.optimal && stored_facts_ > tuning::lifted_optimal_attempt;
    if (is_greedy_) turn_ = (turn_ + 1) % orders;
    Queue& queue = queues_[queues_[turn_].empty() ? std::size_t{cheapest} : turn_];
    const std::size_t next = queue.top().second;
    queue.pop();
    return next;
  }

  void visit(std::size_t at) {
    budget_.check();
    if (std::exchange(nodes_[at].is_visited, true)) return;
    const Node& node = nodes_[at];
    if (records_[node.state].visits == options_.plans) return;
    if (options_.plans > 1 && !visited_.insert({node.state, node.sequence}).second) return;
    ++records_[node.state].visits;
    const bool is_goal =
        goal_.is_met(states_[node.state]) && successors_.unmet(conditions_, states_[node.state]) == 0;
    if (is_goal && planned_.insert(node.sequence).second) add_plan(node);
    if (has_all_plans()) return;
    budget_.take_step();
    ++result_.counters.expanded;
    for (const LiftedSuccessor& successor : successors_.from(states_[node.state])) {
      ++result_.counters.generated;
      add({at, successor.label, sum_of_costs(node.cost, successor.cost)}, successor.next);
    }
  }

  static Cost sum_of_costs(Cost path, Cost step) {
    if (path > INT64_MAX - step) fail_running({}, "a plan's cost does not fit in 63 bits");
    return path + step;
  }

  void add(Node node, LiftedStateView state) {
    const auto [number, is_new] = states_.add(state);
    result_.counters.duplicates += is_new ? 0 : 1;
    if (is_new) {
      records_.push_back({node.cost});
      stored_facts_ += state.size() + 1;
    }
    StateRecord& record = records_[number];
    const bool is_no_better = options_.plans == 1 && !is_new && node.cost >= record.least_cost;
    if (is_no_better || record.visits == options_.plans) return;
    record.least_cost = node.cost;
    node.state = number;
    if (options_.plans > 1 && node.parent != none) {
      node.sequence =
          sequences_.try_emplace({nodes_[node.parent].sequence, node.label}, nodes_.size()).first->second;
    }
    queues_[cheapest].emplace(node.cost, nodes_.size());
    if (!options_.optimal) rank_greedily(state);
    nodes_.push_back(node);
  }

  /// A state is novel if it holds a fact that no earlier one held, or more copies of it.
  void rank_greedily(LiftedStateView state) {
    const Cost distance = goal_.distance(state) + static_cast<Cost>(successors_.unmet(conditions_, state));
    ++result_.counters.evaluated;
    queues_[nearest].emplace(distance, nodes_.size());
    bool is_novel = false;
    for (const auto [fact, count] : state) {
      Count& most = most_seen_[fact];
      is_novel |= count > most;
      most = std::max(most, count);
    }
    if (is_novel) queues_[novel].emplace(distance, nodes_.size());
  }

  void add_plan(const Node& end) {
    std::vector<Firing> firings;
    for (const Node* node = &end; node->parent != none; node = &nodes_[node->parent]) {
      const Node& before = nodes_[node->parent];
      budget_.check();
      firings.push_back(successors_.firing_between(states_[before.state], node->label,
                                                   node->cost - before.cost, states_[node->state]));
    }
    std::ranges::reverse(firings);
    result_.plans.push_back(std::move(firings));
    result_.optimal = !is_greedy_;
  }

  const Problem& problem_;
  const GoalDistance goal_;
  const std::span<const Requirement> conditions_;
  const SearchOptions& options_;
  LiftedSuccessors& successors_;
  Budget& budget_;
  LiftedSearchResult result_;

  MultisetTable<Copies> states_{budget_};
  std::pmr::monotonic_buffer_resource memory_;      // Frees millions of nodes at once.
  std::pmr::deque<StateRecord> records_{&memory_};  // By state.
  std::pmr::deque<Node> nodes_{&memory_};
  std::array<Queue, orders> queues_;
  std::size_t turn_ = cheapest;
  std::uint64_t stored_facts_ = 0;
  bool is_greedy_ = false;
  absl::flat_hash_map<Term, Count> most_seen_;

  // Hidden variables let different paths show the same steps, and those count as one plan.
  absl::flat_hash_map<std::pair<std::size_t, Term>, std::size_t> sequences_;
  absl::flat_hash_set<std::pair<std::size_t, std::size_t>> visited_;
  absl::flat_hash_set<std::size_t> planned_;
};

}  // namespace

LiftedSearchResult find_lifted_plans(const Problem& problem, const Objective& goal,
                                     const SearchOptions& options, LiftedSuccessors& successors,
                                     Budget& budget) {
  return LiftedSearch(problem, goal, options, successors, budget).run();
}

Exploration explore_lifted(const Problem& problem, LiftedSuccessors& successors, Budget& budget) {
  Exploration result;
  MultisetTable<Copies> states(budget);
  std::size_t end_of_layer = 1;
  std::uint64_t& next = result.counters.expanded;
  const bool ended = within_limits(budget, [&] {
    for (states.add(state_of(problem, problem.initial)); next < states.size() && budget.allows_step();
         ++next) {
      if (next == end_of_layer) {
        ++result.depth;
        end_of_layer = states.size();
      }
      for (const LiftedSuccessor& successor : successors.from(states[next])) {
        ++result.counters.generated;
        result.counters.duplicates += states.add(successor.next).second ? 0 : 1;
      }
      budget.spend(1);
    }
  });
  result.complete = ended && next == states.size();
  result.counters.states = states.size();
  return result;
}

}  // namespace retort::planner

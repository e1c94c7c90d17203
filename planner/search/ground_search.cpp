#include "planner/search/ground_search.hpp"

#include "engine/base/limits/within_limits.hpp"
#include "planner/search/optimal/portfolio.hpp"
#include "planner/search/satisficing/action_elimination.hpp"
#include "planner/search/satisficing/neighbourhood.hpp"
#include "planner/search/satisficing/portfolio.hpp"
#include "planner/search/state_space/cheapest_paths.hpp"

namespace retort::planner {
namespace {

constexpr Work any_amount_of_work = std::numeric_limits<Work>::max();

/// Runs the phases of one request. The result is kept up to date, since a limit may come at any time.
class GroundSearch {
 public:
  GroundSearch(const Encoding& encoding, const SearchOptions& options, Context& context, SearchResult& result)
      : encoding_(encoding),
        options_(options),
        context_(context),
        result_(result),
        successors_(encoding, context.budget) {}

  void run() {
    const bool may_choose =
        options_.heuristic == HeuristicKind::automatic || options_.heuristic == HeuristicKind::ff;
    if (options_.optimal || !may_choose)
      try_optimal(may_choose ? HeuristicKind::automatic : options_.heuristic, any_amount_of_work);
    else if (options_.heuristic == HeuristicKind::ff || is_too_wide() ||
             !try_optimal(HeuristicKind::automatic, tuning::optimal_attempt))
      search_satisficing();
  }

 private:
  /// A* stores all the successors of a state at once, which alone might be far more work than the attempt may
  /// take.
  bool is_too_wide() const { return encoding_.operators() * encoding_.words > tuning::optimal_attempt; }

  /// Runs a phase, and adds the search's counters however it ends.
  template <typename Search, typename Phase>
  void counting(const Search& search, const Phase& phase) {
    const bool ended = within_limits(context_.budget, phase);
    result_.counters += search.counters();
    if (!ended) context_.budget.check();
  }

  void report(std::vector<Path> paths, bool optimal) {
    result_.status = paths.empty() ? SearchStatus::unsolvable : SearchStatus::solved;
    result_.optimal = optimal && !paths.empty();
    result_.plans.clear();
    for (Path& path : paths) {
      const Cost cost = encoding_.cost_of(path);
      for (OperatorId& op : path) op = encoding_.actions[op];
      result_.plans.push_back({std::move(path), cost});
    }
  }

  /// Whether that much work settled the request.
  bool try_optimal(HeuristicKind heuristic, Work limit) {
    OptimalPortfolio portfolio(successors_, heuristic, context_);
    bool settled = false;
    counting(portfolio, [&] {
      if (!portfolio.run(limit)) return;
      AStar& winner = portfolio.winner();
      result_.heuristic = portfolio.winning_heuristic();
      plan_ = winner.plan();
      report(plan_ ? std::vector<Path>{*plan_} : std::vector<Path>(), true);
      settled = !plan_ || options_.plans <= 1 || add_next_cheapest(winner, limit);
    });
    return settled;
  }

  /// A* goes on past the goal, each time for half as long again, so that listing the paths stays a bounded
  /// part of the work. The plans that it has seen and that are within its bound are the cheapest: any other
  /// passes through an open state, and so costs at least the bound.
  bool add_next_cheapest(AStar& search, Work limit) {
    const auto is_expanded = [&](StateId id) { return search.is_expanded(id); };
    // A state that is reopened may lower the least f again, but what has been proved stays so.
    Cost proved = search.least_f();
    for (const Work start = search.work(); search.work() - start < limit;) {
      for (const Work end = search.work() * 3 / 2; !search.is_exhausted() && search.work() <= end;)
        search.step();
      proved = std::max(proved, search.least_f());
      report(
          cheapest_paths(successors_, search.table(), is_expanded, options_.plans, proved, context_.budget),
          true);
      if (result_.plans.size() == options_.plans || search.is_exhausted()) return true;
    }
    return false;
  }

  void search_satisficing() {
    result_.heuristic = HeuristicKind::ff;
    if (!plan_) find_first_plan();
    if (plan_ && options_.plans > 1) add_neighbours();
  }

  void find_first_plan() {
    SatisficingPortfolio portfolio(successors_, context_);
    counting(portfolio, [&] {
      offer(portfolio.first_plan());
      if (plan_) offer(portfolio.second_plan(plan_->size()));
    });
    if (!plan_) return report({}, false);
    if (options_.switches.is_on(PlannerShortCut::neighbourhood))
      improve_in_neighbourhood(*plan_, portfolio.work());
  }

  /// May take a part of the work that finding the plan took. The neighbourhood holds the plan, so what it
  /// gives is no dearer, and is a cheapest plan once it holds every state.
  void improve_in_neighbourhood(const Path& plan, Work work_so_far) {
    const Work allowance = tuning::most_work_along_plan + work_so_far;
    const Work least = work_along(successors_, plan, allowance, context_.budget);
    if (least > allowance) return;
    Neighbourhood around(successors_, plan, context_);
    counting(around, [&] {
      around.grow(
          std::max(least + 1, tuning::neighbourhood_work + work_so_far / tuning::neighbourhood_share));
      offer(around.cheapest(1).front());
      result_.optimal = around.is_complete();
    });
  }

  /// Keeps the path, without its needless steps, if it is the cheapest so far.
  void offer(std::optional<Path> path) {
    if (!path) return;
    if (options_.switches.is_on(PlannerShortCut::needless_steps))
      eliminate_actions(encoding_, *path, tuning::action_elimination, context_.budget);
    if (plan_ && encoding_.cost_of(*plan_) <= encoding_.cost_of(*path)) return;
    plan_ = std::move(path);
    report({*plan_}, false);
  }

  void add_neighbours() {
    Neighbourhood around(successors_, *plan_, context_);
    counting(around, [&] {
      do {
        around.grow(2 * around.work() + tuning::neighbourhood_increment);
        report(around.cheapest(options_.plans), around.is_complete());
      } while (result_.plans.size() < options_.plans && !around.is_complete());
    });
  }

  const Encoding& encoding_;
  const SearchOptions& options_;
  Context& context_;
  SearchResult& result_;
  const SuccessorGenerator successors_;
  std::optional<Path> plan_;
};

}  // namespace

SearchResult find_plans(const Task& task, const SearchOptions& options, Context& context) {
  context.budget.enter_phase("searching", "states");
  SearchResult result;
  within_limits(context.budget, [&] {
    const Preserve preserve = options.plans > 1 ? Preserve::every_plan : Preserve::a_cheapest_plan;
    if (const std::optional<Encoding> encoding = encode(task, preserve, context.budget, options.switches))
      GroundSearch(*encoding, options, context, result).run();
    else
      result.status = SearchStatus::unsolvable;
  });
  return result;
}

}  // namespace retort::planner

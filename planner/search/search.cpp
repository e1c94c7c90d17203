#include "planner/search/search.hpp"

#include "planner/cheapest/paths.hpp"
#include "planner/cheapest/race.hpp"
#include "planner/quick/neighbourhood.hpp"
#include "planner/quick/portfolio.hpp"
#include "planner/quick/shorten.hpp"
#include "planner/search/limits.hpp"

namespace retort::planner {
namespace {

/// What is spent on a cheapest plan when none was asked for.
constexpr Work small_amount_of_work = 8'000'000;
constexpr Work any_amount_of_work = std::numeric_limits<Work>::max();

/// Runs the phases of one request. The result is kept up to date, since a limit may come at any time.
class Planning {
 public:
  Planning(const Encoding& encoding, const SearchOptions& options, Context& context, SearchResult& result)
      : encoding_(encoding),
        options_(options),
        context_(context),
        result_(result),
        successors_(encoding, context.budget) {}

  void run() {
    const bool may_choose = options_.heuristic == Heuristic::automatic || options_.heuristic == Heuristic::ff;
    if (options_.optimal || !may_choose)
      search_cheapest(may_choose ? Heuristic::automatic : options_.heuristic, any_amount_of_work);
    else if (options_.heuristic == Heuristic::ff ||
             !search_cheapest(Heuristic::automatic, small_amount_of_work))
      search_quickly();
  }

 private:
  /// Runs a phase, and adds the search's counters however it ends.
  template <typename Search, typename Phase>
  void counting(const Search& search, const Phase& phase) {
    const bool ended = within_limits(context_.budget, phase);
    result_.counters += search.counters();
    if (!ended) context_.budget.check();
  }

  void report(const std::vector<Path>& paths, bool optimal) {
    result_.status = paths.empty() ? SearchStatus::unsolvable : SearchStatus::solved;
    result_.optimal = optimal && !paths.empty();
    result_.plans.clear();
    for (const Path& path : paths) {
      Plan& plan = result_.plans.emplace_back(Plan{.cost = encoding_.cost_of(path)});
      for (const OperatorId op : path) plan.steps.push_back(encoding_.actions[op]);
    }
  }

  /// Whether that much work settled the request.
  bool search_cheapest(Heuristic heuristic, Work limit) {
    Race race(successors_, heuristic, context_);
    bool settled = false;
    counting(race, [&] {
      if (!race.run(limit)) return;
      AStar& winner = race.winner();
      result_.heuristic = race.winning_heuristic();
      plan_ = winner.plan();
      report(plan_ ? std::vector<Path>{*plan_} : std::vector<Path>(), true);
      settled = !plan_ || options_.plans <= 1 || add_next_cheapest(winner, limit);
    });
    return settled;
  }

  /// A* goes on past the goal. The plans that it has seen and that are within its bound are the cheapest.
  bool add_next_cheapest(AStar& search, Work limit) {
    const auto is_expanded = [&](StateId id) { return search.is_expanded(id); };
    for (const Work start = search.work(); search.work() - start < limit;) {
      for (const Work end = search.work() * 3 / 2; !search.is_exhausted() && search.work() <= end;)
        search.step();
      report(cheapest_paths(successors_, search.table(), is_expanded, options_.plans, search.bound(),
                            context_.budget),
             true);
      if (result_.plans.size() == options_.plans || search.is_exhausted()) return true;
    }
    return false;
  }

  void search_quickly() {
    result_.heuristic = Heuristic::ff;
    if (!plan_) find_quick_plan();
    if (plan_ && options_.plans > 1) add_neighbours();
  }

  void find_quick_plan() {
    Portfolio portfolio(successors_, context_);
    counting(portfolio, [&] {
      offer(portfolio.first_plan());
      if (plan_) offer(portfolio.second_plan());
    });
    if (!plan_) return report({}, false);
    Neighbourhood around(successors_, *plan_, context_);
    counting(around, [&] {
      // Looking for a short cut may take a part of the work that finding the plan took.
      around.grow(small_amount_of_work / 8 + portfolio.work() / 32);
      offer(around.cheapest(1).front());
      result_.optimal = around.is_complete();
    });
  }

  /// Keeps the path, without its needless steps, if it is the cheapest so far.
  void offer(std::optional<Path> path) {
    if (!path) return;
    remove_needless_steps(encoding_, *path, 4 * small_amount_of_work, context_.budget);
    if (plan_ && encoding_.cost_of(*plan_) <= encoding_.cost_of(*path)) return;
    plan_ = std::move(path);
    report({*plan_}, false);
  }

  void add_neighbours() {
    Neighbourhood around(successors_, *plan_, context_);
    counting(around, [&] {
      do {
        around.grow(2 * around.work() + small_amount_of_work / 16);
        report(around.cheapest(options_.plans), around.is_complete());
      } while (result_.plans.size() < options_.plans && !around.is_complete());
    });
  }

  const Encoding& encoding_;
  const SearchOptions& options_;
  Context& context_;
  SearchResult& result_;
  const Successors successors_;
  std::optional<Path> plan_;
};

}  // namespace

SearchResult find_plans(const Task& task, const SearchOptions& options, Context& context) {
  context.budget.enter_phase("searching", "states");
  SearchResult result;
  within_limits(context.budget, [&] {
    const Preserve preserve = options.plans > 1 ? Preserve::every_plan : Preserve::a_cheapest_plan;
    if (const std::optional<Encoding> encoding = encode(task, preserve, context.budget))
      Planning(*encoding, options, context, result).run();
    else
      result.status = SearchStatus::unsolvable;
  });
  return result;
}

}  // namespace retort::planner

#include "planner/search/optimal/portfolio.hpp"

#include <cmath>
#include <random>

#include "planner/heuristics/lmcut.hpp"
#include "planner/heuristics/pattern_databases/partitioning.hpp"
#include "planner/heuristics/pattern_databases/selection.hpp"
#include "planner/heuristics/potentials.hpp"

namespace retort::planner {
namespace {

/// The initial state, and others that the search has met.
Rows<Word> sample_states(const StateTable& table, const Encoding& encoding, std::uint64_t seed) {
  constexpr std::size_t draws = 256;
  Rows<Word> samples;
  samples.push_back(encoding.initial);
  std::mt19937_64 random(seed);
  for (std::size_t draw = 0; draw < std::min(draws, table.size()); ++draw) {
    const std::size_t partition = draw % StateTable::partitions;
    if (table.size(partition) > 0)
      samples.push_back(
          {table[StateTable::id_of(partition, random() % table.size(partition))], encoding.words});
  }
  return samples;
}

}  // namespace

/// One heuristic with its search. Nothing is built before its first turn.
class OptimalPortfolio::Runner {
 public:
  Runner(const SuccessorGenerator& successors, HeuristicKind heuristic, Context& context)
      : successors_(successors), encoding_(successors.encoding()), heuristic_(heuristic), context_(context) {}

  HeuristicKind heuristic() const { return heuristic_; }
  AStar* search() const { return search_.get(); }
  bool is_finished() const { return search_ && (search_->plan() || search_->is_exhausted()); }
  Work work() const { return preparing_ + (search_ ? search_->work() : 0); }
  Cost bound() const { return milestones_.empty() ? 0 : milestones_.back().first; }

  /// A guess at the work before a first useful result.
  Work entry_fee() const {
    if (heuristic_ == HeuristicKind::blind) return 0;
    return 500'000 + encoding_.operators() * (heuristic_ == HeuristicKind::lmcut ? 2000 : 1000);
  }

  /// An early lead may mislead, so a runner that is behind still works, at most this many times less.
  /// Blind search gets least, since the patterns' search is seldom much slower.
  double most_lag() const { return heuristic_ == HeuristicKind::blind ? 16 : 5; }

  /// The work after which its bound was at least this, or nothing if it is not yet.
  std::optional<Work> work_to_reach(Cost cost) const {
    const auto milestone = std::ranges::lower_bound(milestones_, cost, {}, &Milestone::first);
    return milestone == milestones_.end() ? std::nullopt : std::optional(milestone->second);
  }

  void take_turn(Work allowance) {
    const Work end = work() + allowance;
    if (!search_) start();
    while (!is_finished()) {
      if (heuristic_ == HeuristicKind::patterns && search_->work() >= preparing_) improve_patterns();
      search_->step();
      if (milestones_.empty() || search_->bound() > bound())
        milestones_.emplace_back(search_->bound(), work());
      if (work() >= end) return;
    }
  }

 private:
  using Milestone = std::pair<Cost, Work>;

  std::unique_ptr<Heuristic> with_prices(std::unique_ptr<Heuristic> heuristic) const {
    if (!encoding_.has_counters() || !encoding_.switches.is_on(PlannerShortCut::potentials)) return heuristic;
    return make_maximum(make_potentials(encoding_, context_.budget), std::move(heuristic));
  }

  void start() {
    std::unique_ptr<Heuristic> heuristic = make_blind(encoding_);
    if (heuristic_ == HeuristicKind::lmcut) {
      relaxation_.emplace(encoding_, context_.budget);
      heuristic = with_prices(make_lmcut(*relaxation_, context_.budget));
      preparing_ += 100 * encoding_.operators();
    }
    search_ = std::make_unique<AStar>(successors_, std::move(heuristic), context_);
  }

  /// Better databases are worth about as much work as the search has needed without them.
  void improve_patterns() {
    const Work allowance = std::max(entry_fee(), search_->work());
    if (!selection_) selection_.emplace(encoding_, context_.budget);
    const Work before = preparing_ == 0 ? 0 : selection_->work();
    for (Projection& projection : selection_->select(allowance))
      projections_.push_back(std::move(projection));
    const Rows<Word> samples = sample_states(search_->table(), encoding_, context_.seed);
    auto [heuristic, work] = partition_costs(encoding_, projections_, samples, allowance, context_.budget);
    search_->change_heuristic(with_prices(std::move(heuristic)));
    preparing_ += std::max(2 * allowance, selection_->work() - before + work);
  }

  const SuccessorGenerator& successors_;
  const Encoding& encoding_;
  HeuristicKind heuristic_;
  Context& context_;
  std::optional<Relaxation> relaxation_;
  std::optional<PatternSelection> selection_;
  std::vector<Projection> projections_;
  std::unique_ptr<AStar> search_;
  std::vector<Milestone> milestones_;
  Work preparing_ = 0;
};

OptimalPortfolio::OptimalPortfolio(const SuccessorGenerator& successors, HeuristicKind heuristic,
                                   Context& context) {
  for (const HeuristicKind entrant : {HeuristicKind::blind, HeuristicKind::patterns, HeuristicKind::lmcut})
    if (heuristic == entrant || heuristic == HeuristicKind::automatic)
      runners_.push_back(std::make_unique<Runner>(successors, entrant, context));
}

OptimalPortfolio::~OptimalPortfolio() = default;

/// The runner's work, weighted by how many times sooner a rival has passed its bound.
double OptimalPortfolio::debt_of(const Runner& runner) const {
  if (runner.search() == nullptr) return static_cast<double>(runner.entry_fee());
  const auto work = static_cast<double>(runner.work());
  double lag = 1;
  for (const auto& rival : runners_)
    if (const std::optional<Work> passed = rival->work_to_reach(runner.bound() + 1))
      lag = std::max(lag, 2 * work / static_cast<double>(*passed + 1));
  return work * std::min(lag, runner.most_lag());
}

OptimalPortfolio::Runner& OptimalPortfolio::next_runner(Work left) const {
  return **std::ranges::min_element(runners_, {}, [&](const auto& runner) {
    return runner->search() == nullptr && runner->entry_fee() > left ? HUGE_VAL : debt_of(*runner);
  });
}

bool OptimalPortfolio::run(Work limit) {
  constexpr Work shortest_turn = 200'000;
  for (Work done = 0; winner_ == nullptr && done < limit;) {
    Runner& runner = next_runner(limit - done);
    const Work before = runner.work();
    runner.take_turn(std::min(limit - done, shortest_turn + before / 16));
    done += runner.work() - before;
    if (runner.is_finished()) winner_ = &runner;
  }
  return winner_ != nullptr;
}

AStar& OptimalPortfolio::winner() const {
  return *winner_->search();
}

HeuristicKind OptimalPortfolio::winning_heuristic() const {
  return winner_->heuristic();
}

SearchCounters OptimalPortfolio::counters() const {
  SearchCounters total;
  for (const auto& runner : runners_)
    if (runner->search() != nullptr) total += runner->search()->counters();
  return total;
}

}  // namespace retort::planner

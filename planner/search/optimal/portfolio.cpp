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
  Rows<Word> samples;
  samples.push_back(encoding.initial);
  std::mt19937_64 random(seed);
  for (std::size_t draw = 0; draw < std::min(tuning::sampled_states, table.size()); ++draw) {
    const std::size_t partition = draw % StateTable::partitions;
    if (table.size(partition) > 0)
      samples.push_back(
          {table[StateTable::id_of(partition, random() % table.size(partition))], encoding.words});
  }
  return samples;
}

}  // namespace

/// One heuristic with its search. Nothing is built before its first turn.
class OptimalPortfolio::Component {
 public:
  Component(const SuccessorGenerator& successors, HeuristicKind heuristic, Context& context)
      : successors_(successors), encoding_(successors.encoding()), heuristic_(heuristic), context_(context) {}

  HeuristicKind heuristic() const { return heuristic_; }
  AStar* search() const { return search_.get(); }
  bool is_finished() const { return search_ && search_->is_finished(); }
  Work work() const { return preparing_ + (search_ ? search_->work() : 0); }
  /// The highest lower bound on the plan's cost that it has proved.
  Cost bound() const { return milestones_.empty() ? 0 : milestones_.back().first; }

  Work startup_work() const {
    if (heuristic_ == HeuristicKind::blind) return 0;
    return (heuristic_ == HeuristicKind::lmcut ? tuning::lmcut_startup
                                               : tuning::patterns_startup)(encoding_.operators());
  }
  double most_lag() const {
    return heuristic_ == HeuristicKind::blind ? tuning::most_blind_lag : tuning::most_lag;
  }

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
      if (milestones_.empty() || search_->least_f() > bound())
        milestones_.emplace_back(search_->least_f(), work());
      if (work() >= end) return;
    }
  }

 private:
  using Milestone = std::pair<Cost, Work>;  // A lower bound, and the work after which it was proved.

  std::unique_ptr<Heuristic> with_potentials(std::unique_ptr<Heuristic> heuristic) const {
    if (!encoding_.has_counters() || !encoding_.switches.is_on(PlannerShortCut::potentials)) return heuristic;
    return make_maximum(make_potentials(encoding_, context_.budget), std::move(heuristic));
  }

  void start() {
    std::unique_ptr<Heuristic> heuristic = make_blind(encoding_);
    if (heuristic_ == HeuristicKind::lmcut) {
      relaxation_.emplace(encoding_, context_.budget);
      heuristic = with_potentials(make_lmcut(*relaxation_, context_.budget));
      preparing_ += work_of::lmcut_setup * encoding_.operators();
    }
    search_ = std::make_unique<AStar>(successors_, std::move(heuristic), context_);
  }

  /// The pattern databases start empty, and are rebuilt whenever the search has done as much work as they
  /// have taken.
  /// Selection and cost partitioning each get that much again, so neither building nor searching can be most
  /// of the time.
  void improve_patterns() {
    const Work allowance = std::max(startup_work(), search_->work());
    if (!selection_) selection_.emplace(encoding_, context_.budget);
    const Work before = preparing_ == 0 ? 0 : selection_->work();
    for (Projection& projection : selection_->select(allowance))
      projections_.push_back(std::move(projection));
    const Rows<Word> samples = sample_states(search_->table(), encoding_, context_.seed);
    auto [heuristic, work] = partition_costs(encoding_, projections_, samples, allowance, context_.budget);
    search_->change_heuristic(with_potentials(std::move(heuristic)));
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
  Work preparing_ = 0;  // On the heuristic, outside the search.
};

OptimalPortfolio::OptimalPortfolio(const SuccessorGenerator& successors, HeuristicKind heuristic,
                                   Context& context) {
  for (const HeuristicKind entrant : {HeuristicKind::blind, HeuristicKind::patterns, HeuristicKind::lmcut})
    if (heuristic == entrant || heuristic == HeuristicKind::automatic)
      components_.push_back(std::make_unique<Component>(successors, entrant, context));
}

OptimalPortfolio::~OptimalPortfolio() = default;

/// A component that has not started waits until the others have used as much virtual time as its start will
/// take.
double OptimalPortfolio::virtual_time(const Component& component) const {
  if (component.search() == nullptr) return static_cast<double>(component.startup_work());
  const auto work = static_cast<double>(component.work());
  double lag = 1;
  for (const auto& rival : components_)
    if (const std::optional<Work> passed = rival->work_to_reach(component.bound() + 1))
      lag = std::max(lag, tuning::leader_bonus * work / static_cast<double>(*passed + 1));
  return work * std::min(lag, component.most_lag());
}

OptimalPortfolio::Component& OptimalPortfolio::next_component(Work left) const {
  return **std::ranges::min_element(components_, {}, [&](const auto& component) {
    return component->search() == nullptr && component->startup_work() > left ? HUGE_VAL
                                                                              : virtual_time(*component);
  });
}

bool OptimalPortfolio::run(Work limit) {
  for (Work done = 0; winner_ == nullptr && done < limit;) {
    Component& component = next_component(limit - done);
    const Work before = component.work();
    component.take_turn(std::min(limit - done, tuning::shortest_optimal_turn + before / tuning::turn_growth));
    done += component.work() - before;
    if (component.is_finished()) winner_ = &component;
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
  for (const auto& component : components_)
    if (component->search() != nullptr) total += component->search()->counters();
  return total;
}

}  // namespace retort::planner

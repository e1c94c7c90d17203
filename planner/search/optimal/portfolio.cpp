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

/// How a heuristic is scheduled. `auto` runs all of these, and `Component::start` builds them.
struct Member {
  HeuristicKind heuristic;
  work_of::Linear startup;
  double longest_stride = tuning::longest_stride;
};
constexpr Member members[] = {{HeuristicKind::blind, {0, 0}, tuning::longest_blind_stride},
                              {HeuristicKind::patterns, tuning::patterns_startup},
                              {HeuristicKind::lmcut, tuning::lmcut_startup}};

}  // namespace

/// One heuristic with its search. Nothing is built before its first turn.
class OptimalPortfolio::Component {
 public:
  Component(const SuccessorGenerator& successors, const Member& row, Context& context)
      : member(row), successors_(successors), context_(context) {}

  const Member& member;

  AStar* search() const { return search_.get(); }
  bool is_finished() const { return search_ && search_->is_finished(); }
  Work work() const { return preparing_ + (search_ ? search_->work() : 0); }
  /// The highest lower bound on the plan's cost that it has proved.
  Cost bound() const { return milestones_.empty() ? 0 : milestones_.back().first; }

  Work startup_work() const { return member.startup(encoding_.operators()); }

  /// The work after which its bound was at least this, or nothing if it is not yet.
  std::optional<Work> work_to_reach(Cost cost) const {
    const auto milestone = std::ranges::lower_bound(milestones_, cost, {}, &Milestone::first);
    return milestone == milestones_.end() ? std::nullopt : std::optional(milestone->second);
  }

  void take_turn(Work allowance) {
    const Work end = work() + allowance;
    if (!search_) start();
    while (!is_finished()) {
      if (member.heuristic == HeuristicKind::patterns && search_->work() >= preparing_) improve_patterns();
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
    if (member.heuristic == HeuristicKind::lmcut) {
      relaxation_.emplace(encoding_, context_.budget);
      heuristic = with_potentials(make_lmcut(*relaxation_, context_.budget));
      preparing_ += work_of::lmcut_setup * encoding_.operators();
    }
    search_ = std::make_unique<AStar>(successors_, std::move(heuristic), context_);
  }

  /// The pattern databases start empty, and are rebuilt whenever the search has done as much work as they
  /// have taken. Selection and cost partitioning each get that much again. They are charged for it even if
  /// they end early, so that the rebuilds grow geometrically and stay few.
  void improve_patterns() {
    const Work allowance = std::max(startup_work(), search_->work());
    if (!selection_) selection_.emplace(encoding_, context_.budget);
    const Work before = preparing_ == 0 ? 0 : selection_->work();  // The first rebuild pays for the set-up.
    for (Projection& projection : selection_->select(allowance))
      projections_.push_back(std::move(projection));
    const Rows<Word> samples = sample_states(search_->table(), encoding_, context_.seed);
    auto [heuristic, work] = partition_costs(encoding_, projections_, samples, allowance, context_.budget);
    search_->change_heuristic(with_potentials(std::move(heuristic)));
    preparing_ += std::max(2 * allowance, selection_->work() - before + work);
  }

  const SuccessorGenerator& successors_;
  const Encoding& encoding_ = successors_.encoding();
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
  for (const Member& member : members)
    if (heuristic == member.heuristic || heuristic == HeuristicKind::automatic)
      components_.push_back(std::make_unique<Component>(successors, member, context));
  assert(!components_.empty());
}

OptimalPortfolio::~OptimalPortfolio() = default;

/// A component that has not started waits until the others have used as much virtual time as its start will
/// take.
double OptimalPortfolio::virtual_time(const Component& component) const {
  if (component.search() == nullptr) return static_cast<double>(component.startup_work());
  const auto work = static_cast<double>(component.work());
  double stride = 1;
  for (const auto& rival : components_)
    if (const std::optional<Work> passed = rival->work_to_reach(component.bound() + 1))
      stride = std::max(stride, tuning::leader_bonus * work / static_cast<double>(*passed + 1));
  return work * std::min(stride, component.member.longest_stride);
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
  return winner_->member.heuristic;
}

SearchCounters OptimalPortfolio::counters() const {
  SearchCounters total;
  for (const auto& component : components_)
    if (component->search() != nullptr) total += component->search()->counters();
  return total;
}

}  // namespace retort::planner

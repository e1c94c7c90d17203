#include "planner/encoding/tokens.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace retort::planner {
namespace {

std::vector<bool> find_exclusive_facts(const std::vector<Group>& groups, std::size_t facts) {
  std::vector<bool> is_exclusive(facts);
  for (const Group& group : groups)
    if (group.total <= 1 && group.facts.size() > 1)
      for (const FactId fact : group.facts) is_exclusive[fact] = true;
  return is_exclusive;
}

/// A trail is a class of facts that are traded for each other. One of them names it.
class Trails {
 public:
  Trails(const NormalTask& task, std::vector<bool> is_ignored, const Budget& budget)
      : task_(task),
        budget_(budget),
        is_ignored_(std::move(is_ignored)),
        parents_(task.initial.size()),
        gains_(task.initial.size()),
        may_grow_(task.initial.size()) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  /// Leaves out a trail that says nothing new, as all its facts are known to be exclusive.
  void add_groups_to(std::vector<Group>& groups, const std::vector<bool>& is_exclusive) {
    for (std::size_t row = 0; row < task_.uses.size(); ++row) join_if_traded(task_.uses[row]);
    for (std::size_t row = 0; row < task_.uses.size(); ++row) note_growth(task_.uses[row]);
    const auto members = Rows<FactId>::collect(parents_.size(), [&](const auto& put) {
      budget_.check();
      for (FactId fact = 0; fact < parents_.size(); ++fact) put(trail_of(fact), fact);
    });
    for (FactId trail = 0; trail < members.size(); ++trail) {
      if (may_grow_[trail] || members[trail].size() < 2) continue;
      if (std::ranges::all_of(members[trail], [&](FactId fact) { return is_exclusive[fact]; })) continue;
      Group& group = groups.emplace_back(Group{{members[trail].begin(), members[trail].end()}});
      for (const FactId fact : group.facts) group.total += task_.initial[fact];
    }
  }

 private:
  FactId trail_of(FactId fact) {
    while (parents_[fact] != fact) fact = parents_[fact] = parents_[parents_[fact]];
    return fact;
  }

  void join_if_traded(std::span<const Use> uses) {
    budget_.check();
    const auto rises = [&](const Use& use) { return use.gain() > 0 && !is_ignored_[use.fact]; };
    const auto falls = [&](const Use& use) { return use.gain() < 0 && !is_ignored_[use.fact]; };
    if (std::ranges::count_if(uses, rises) != 1 || std::ranges::count_if(uses, falls) != 1) return;
    const FactId source = trail_of(std::ranges::find_if(uses, falls)->fact);
    parents_[trail_of(std::ranges::find_if(uses, rises)->fact)] = source;
  }

  void note_growth(std::span<const Use> uses) {
    budget_.check();
    for (const Use& use : uses) gains_[trail_of(use.fact)] += use.gain();
    for (const Use& use : uses) {
      const FactId trail = trail_of(use.fact);
      if (std::exchange(gains_[trail], 0) > 0) may_grow_[trail] = true;
    }
  }

  const NormalTask& task_;
  const Budget& budget_;
  std::vector<bool> is_ignored_;
  std::vector<FactId> parents_;
  // By trail.
  std::vector<Count> gains_;  // Zero between actions.
  std::vector<bool> may_grow_;
};

}  // namespace

void add_token_groups(const NormalTask& task, std::vector<Group>& groups, const Budget& budget) {
  const std::size_t facts = task.initial.size();
  Trails(task, std::vector<bool>(facts), budget).add_groups_to(groups, find_exclusive_facts(groups, facts));
  // An action that moves two tokens trades one for one once the other token is known.
  const std::vector<bool> is_exclusive = find_exclusive_facts(groups, facts);
  Trails(task, is_exclusive, budget).add_groups_to(groups, is_exclusive);
}

}  // namespace retort::planner

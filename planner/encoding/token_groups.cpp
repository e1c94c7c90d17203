#include "planner/encoding/token_groups.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace retort::planner {
namespace {

std::vector<bool> find_exclusive_facts(const std::vector<MutexGroup>& groups, std::size_t facts) {
  std::vector<bool> is_exclusive(facts);
  for (const MutexGroup& group : groups)
    if (group.total <= 1 && group.facts.size() > 1)
      for (const FactId fact : group.facts) is_exclusive[fact] = true;
  return is_exclusive;
}

/// Union-find on the facts that are traded for each other. One of each class names it.
class TokenClasses {
 public:
  TokenClasses(const NormalTask& task, std::vector<bool> is_ignored, const Budget& budget)
      : task_(task),
        budget_(budget),
        is_ignored_(std::move(is_ignored)),
        parents_(task.initial.size()),
        gains_(task.initial.size()),
        may_grow_(task.initial.size()) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  /// Leaves out a class that says nothing new, as all its facts are known to be exclusive.
  void add_groups_to(std::vector<MutexGroup>& groups, const std::vector<bool>& is_exclusive) {
    for (const std::size_t row : polled_below(task_.uses.size(), budget_)) join_if_traded(task_.uses[row]);
    for (const std::size_t row : polled_below(task_.uses.size(), budget_)) note_growth(task_.uses[row]);
    const auto members = Rows<FactId>::collect(parents_.size(), [&](const auto& put) {
      for (const FactId fact : polled_below(parents_.size(), budget_)) put(class_of(fact), fact);
    });
    for (FactId root = 0; root < members.size(); ++root) {
      if (may_grow_[root] || members[root].size() < 2) continue;
      if (std::ranges::all_of(members[root], [&](FactId fact) { return is_exclusive[fact]; })) continue;
      MutexGroup& group = groups.emplace_back(MutexGroup{{members[root].begin(), members[root].end()}});
      for (const FactId fact : group.facts) group.total += task_.initial[fact];
    }
  }

 private:
  FactId class_of(FactId fact) {
    while (parents_[fact] != fact) fact = parents_[fact] = parents_[parents_[fact]];
    return fact;
  }

  void join_if_traded(std::span<const Use> uses) {
    const auto rises = [&](const Use& use) { return use.gain() > 0 && !is_ignored_[use.fact]; };
    const auto falls = [&](const Use& use) { return use.gain() < 0 && !is_ignored_[use.fact]; };
    if (std::ranges::count_if(uses, rises) != 1 || std::ranges::count_if(uses, falls) != 1) return;
    const FactId source = class_of(std::ranges::find_if(uses, falls)->fact);
    parents_[class_of(std::ranges::find_if(uses, rises)->fact)] = source;
  }

  void note_growth(std::span<const Use> uses) {
    for (const Use& use : uses) gains_[class_of(use.fact)] += use.gain();
    for (const Use& use : uses) {
      const FactId root = class_of(use.fact);
      if (std::exchange(gains_[root], 0) > 0) may_grow_[root] = true;
    }
  }

  const NormalTask& task_;
  const Budget& budget_;
  std::vector<bool> is_ignored_;
  std::vector<FactId> parents_;
  // By class.
  std::vector<Count> gains_;  // Zero between actions.
  std::vector<bool> may_grow_;
};

}  // namespace

void add_token_groups(const NormalTask& task, std::vector<MutexGroup>& groups, const Budget& budget) {
  const std::size_t facts = task.initial.size();
  TokenClasses(task, std::vector<bool>(facts), budget)
      .add_groups_to(groups, find_exclusive_facts(groups, facts));
  // An action that moves two tokens trades one for one once the other token is known.
  const std::vector<bool> is_exclusive = find_exclusive_facts(groups, facts);
  TokenClasses(task, is_exclusive, budget).add_groups_to(groups, is_exclusive);
}

}  // namespace retort::planner

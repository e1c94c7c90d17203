#include "planner/encoding/uses.hpp"

#include <utility>

namespace retort::planner {
namespace {

/// Gathers the uses of one action at a time.
class UseList {
 public:
  explicit UseList(std::size_t facts) : places_(facts) {}

  const std::vector<Use>& of(const GroundAction& action) {
    uses_.clear();
    for (const auto& [fact, count] : action.needs) use_of(fact).least += count;
    for (const FactId fact : action.forbids) use_of(fact).forbidden = true;
    for (const FactId fact : action.clears) use_of(fact).cleared = true;
    for (const auto& [fact, count] : action.takes) {
      Use& use = use_of(fact);
      use.least += count;
      if (!use.cleared) use.delta -= count;
    }
    for (const auto& [fact, count] : action.gives) use_of(fact).delta += count;
    for (const FactId fact : action.sets) use_of(fact).set = true;
    std::ranges::sort(uses_, {}, &Use::fact);
    return uses_;
  }

 private:
  Use& use_of(FactId fact) {
    std::uint32_t& place = places_[fact];
    if (place >= uses_.size() || uses_[place].fact != fact) {
      place = uses_.size();
      uses_.push_back({.fact = fact});
    }
    return uses_[place];
  }

  std::vector<Use> uses_;
  std::vector<std::uint32_t> places_;
};

/// A wish is for more of a fact, or for less.
std::size_t wish_for_more(FactId fact) {
  return 2 * std::size_t{fact};
}

std::size_t wish_for_less(FactId fact) {
  return wish_for_more(fact) + 1;
}

std::vector<bool> relevant_rows(const NormalTask& task, const Budget& budget) {
  const auto granters = Rows<std::uint32_t>::collect(2 * task.initial.size(), [&](const auto& put) {
    for (const std::uint32_t row : polled_below(task.uses.size(), budget)) {
      for (const Use& use : task.uses[row]) {
        if (use.gain() > 0) put(wish_for_more(use.fact), row);
        if (use.may_lower()) put(wish_for_less(use.fact), row);
      }
    }
  });
  std::vector<bool> wished(granters.size());
  std::vector<std::size_t> pending;
  const auto wish = [&](std::size_t what) {
    if (!wished[what]) pending.push_back(what);
    wished[what] = true;
  };
  const auto wish_conditions = [&](std::span<const Use> uses) {
    for (const Use& use : uses) {
      if (use.least > 0) wish(wish_for_more(use.fact));
      if (use.forbidden) wish(wish_for_less(use.fact));
    }
  };

  wish_conditions(task.goal);
  if (task.exact_goal)
    for (FactId fact = 0; fact < task.initial.size(); ++fact) wish(wish_for_less(fact));
  std::vector<bool> relevant(task.uses.size());
  while (!pending.empty()) {
    const std::size_t what = pending.back();
    pending.pop_back();
    for (const std::uint32_t row : polled(granters[what], budget)) {
      if (!relevant[row]) wish_conditions(task.uses[row]);
      relevant[row] = true;
    }
  }
  return relevant;
}

}  // namespace

NormalTask normalise(const Task& task, const Budget& budget) {
  NormalTask normal{.initial = std::vector<Count>(task.facts), .exact_goal = task.goal.exact};
  for (const auto [fact, count] : task.initial) normal.initial[fact] += count;
  normal.uses.reserve(task.actions.mentions());
  UseList list(task.facts);
  GroundAction unpacked;
  for (const ActionId action : polled_below(task.actions.size(), budget)) {
    normal.actions.push_back(action);
    task.actions.unpack(action, unpacked);
    normal.uses.push_back(list.of(unpacked));
  }
  normal.goal = list.of({.needs = task.goal.contains, .forbids = task.goal.absent});
  return normal;
}

void keep_relevant_actions(NormalTask& task, const Budget& budget) {
  const std::vector<bool> relevant = relevant_rows(task, budget);
  if (std::ranges::find(relevant, false) == relevant.end()) return;
  const std::vector<ActionId> actions = std::exchange(task.actions, {});
  const Rows<Use> uses = std::exchange(task.uses, {});
  task.uses.reserve(uses.items().size());
  for (const std::size_t row : polled_below(uses.size(), budget)) {
    if (!relevant[row]) continue;
    task.actions.push_back(actions[row]);
    task.uses.push_back(uses[row]);
  }
}

}  // namespace retort::planner

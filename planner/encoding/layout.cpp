#include "planner/encoding/layout.hpp"

#include <queue>

namespace retort::planner {
namespace {

/// What all the actions together do with one fact.
struct Usage {
  Count threshold = 0;  ///< Conditions treat all counts from here upwards alike.
  Count gain = 0;
  Count highest = 0;  ///< The highest count that an action leaves, if none adds to an unknown count.
  bool accumulates = false;
  bool taken = false;
  bool changes = false;
  /// It is forbidden or cleared where its group's value is unknown, which a shared variable cannot say.
  bool stands_alone = false;
  bool is_counted = false;  ///< Arithmetic reads it, and the heuristics follow that only through a counter.
};

void note_uses(std::span<const Use> uses, Mutexes& mutexes, std::vector<Usage>& usages) {
  if (!mutexes.assume(uses)) return;
  for (const Use& use : uses) {
    Usage& usage = usages[use.fact];
    usage.threshold = std::max({usage.threshold, use.least, Count{use.forbidden ? 1 : 0}});
    usage.gain = std::max(usage.gain, use.gain());
    usage.highest = std::max(usage.highest, use.after(0));
    usage.accumulates |= use.delta > 0 && !use.cleared && !use.forbidden;
    usage.taken |= use.delta < 0;
    usage.changes |= use.gain() > 0 || use.may_lower();
    const bool wants_absence = use.forbidden || (use.least == 0 && use.cleared && use.after(0) == 0);
    usage.stands_alone |= wants_absence && !mutexes.rules_out(use.fact);
  }
}

std::vector<Usage> find_usages(const NormalTask& task, const std::vector<MutexGroup>& groups,
                               const Budget& budget) {
  std::vector<Usage> usages(task.initial.size());
  Mutexes mutexes(groups, task.initial.size());
  for (const std::size_t row : polled_below(task.uses.size(), budget))
    note_uses(task.uses[row], mutexes, usages);
  note_uses(task.goal, mutexes, usages);
  for (FactId fact = 0; fact < task.readings.size(); ++fact) {
    Usage& usage = usages[fact];
    usage.is_counted = task.readings[fact] == Reading::count;
    if (task.readings[fact] != Reading::none)
      usage.threshold = usage.is_counted ? unlimited_count : std::max<Count>(usage.threshold, 1);
  }
  // One step may take many branches that give a fact.
  for (std::size_t row = 0; task.dynamics && row < task.uses.size(); ++row)
    for (const Use& use : task.uses[row])
      if (task.is_branch(row) && use.delta > 0) usages[use.fact].gain = max_count;
  return usages;
}

/// If no action lowers a count by a fixed amount, a count at or above the threshold stays there until it is
/// cleared. So all those counts allow the same plans, and one value stands for them.
Count bound_of(const Usage& usage, Count initial, bool every_copy_matters) {
  constexpr Count longest_path = most_states - 1;
  Count bound = std::max(initial, usage.highest);
  if (usage.accumulates) bound += std::min(usage.gain, infinite_cost / longest_path) * longest_path;
  return every_copy_matters || usage.taken ? bound : std::min(bound, usage.threshold);
}

/// Covers facts with choices, greedily by the group that has most facts left. At most one fact of a mutex
/// group holds, so a value that names it, or none, loses nothing.
void add_choices(const std::vector<MutexGroup>& groups, std::vector<bool> available, Layout& layout,
                 const Budget& budget) {
  const auto is_available = [&](FactId fact) -> bool { return available[fact]; };
  std::priority_queue<std::pair<std::ptrdiff_t, std::ptrdiff_t>> largest;  // Size, and minus the number.
  for (std::ptrdiff_t number = 0; number < std::ssize(groups); ++number)
    if (groups[number].total == 1 && groups[number].facts.size() > 1)
      largest.emplace(groups[number].facts.size(), -number);
  while (!largest.empty() && largest.top().first > 1) {
    budget.check();
    const auto [size, negated] = largest.top();
    largest.pop();
    const auto& facts = groups[-negated].facts;
    if (const auto left = std::ranges::count_if(facts, is_available); left < size) {
      largest.emplace(left, negated);
      continue;
    }
    Assignment place{static_cast<VariableId>(layout.variables.size()), 0};
    for (const FactId fact : facts) {
      if (!available[fact]) continue;
      available[fact] = false;
      layout.places[fact] = place;
      ++place.value;
    }
    layout.variables.push_back({.largest = size});
  }
}

}  // namespace

Mutexes::Mutexes(const std::vector<MutexGroup>& groups, std::size_t facts) : needed_(groups.size()) {
  groups_of_ = Rows<std::uint32_t>::collect(facts, [&](const auto& put) {
    for (std::uint32_t number = 0; number < groups.size(); ++number)
      if (groups[number].total <= 1)
        for (const FactId fact : groups[number].facts) put(fact, number);
  });
}

bool Mutexes::assume(std::span<const Use> uses) {
  ++assumption_;
  for (const Use& use : uses) {
    if (use.least == 0) continue;
    if (use.forbidden) return false;
    for (const std::uint32_t group : groups_of_[use.fact]) {
      if (use.least > 1 || needed_[group].assumption == assumption_) return false;
      needed_[group] = {assumption_, use.fact};
    }
  }
  return true;
}

bool Mutexes::rules_out(FactId fact) const {
  return std::ranges::any_of(groups_of_[fact], [&](std::uint32_t group) {
    return needed_[group].assumption == assumption_ && needed_[group].fact != fact;
  });
}

Layout lay_out(const NormalTask& task, const std::vector<MutexGroup>& groups, Preserve preserve,
               PlannerSwitches switches, const Budget& budget) {
  const std::size_t facts = task.initial.size();
  const std::vector<Usage> usages = find_usages(task, groups, budget);
  Layout layout{.places = std::vector<Assignment>(facts, {Layout::nowhere, 0})};
  const bool every_copy_matters =
      preserve == Preserve::every_state || task.exact_goal || !switches.is_on(PlannerShortCut::count_caps);
  for (FactId fact = 0; fact < facts; ++fact)
    layout.bounds.push_back(bound_of(usages[fact], task.initial[fact], every_copy_matters));
  for (const MutexGroup& group : groups)
    for (const FactId fact : group.facts) layout.bounds[fact] = std::min(layout.bounds[fact], group.total);

  std::vector<bool> shares(facts);
  for (FactId fact = 0; fact < facts; ++fact)
    shares[fact] = layout.bounds[fact] == 1 && usages[fact].changes && !usages[fact].stands_alone &&
                   !usages[fact].is_counted;
  if (switches.is_on(PlannerShortCut::shared_variables))
    add_choices(groups, std::move(shares), layout, budget);
  for (FactId fact = 0; fact < facts; ++fact) {
    const Count bound = layout.bounds[fact];
    // Conditions on a fact that no applicable action changes are decided by its initial count.
    const bool is_constant = !usages[fact].changes && switches.is_on(PlannerShortCut::constant_facts);
    if (layout.places[fact].variable != Layout::nowhere || bound == 0 || is_constant) continue;
    layout.places[fact].variable = layout.variables.size();
    layout.variables.push_back({.largest = bound, .is_counter = bound > 1 || usages[fact].is_counted});
  }
  return layout;
}

}  // namespace retort::planner

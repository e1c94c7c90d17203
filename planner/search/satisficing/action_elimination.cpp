#include "planner/search/satisficing/action_elimination.hpp"

namespace retort::planner {

void eliminate_actions(const Encoding& encoding, Path& plan, Work allowance, const Budget& budget) {
  std::vector<Word> before = encoding.initial;
  std::vector<Word> state;
  Path rest;
  Work work = 0;
  for (std::size_t omitted = 0; omitted < plan.size() && work < allowance && !budget.stopped();) {
    state = before;
    rest.clear();
    for (std::size_t later = omitted + 1; later < plan.size(); ++later) {
      if (!encoding.is_applicable(plan[later], state.data())) continue;
      encoding.apply(plan[later], state.data());
      rest.push_back(plan[later]);
    }
    work += work_of::applicability_test * (plan.size() - omitted) + work_of::application * rest.size();
    if (encoding.is_goal(state.data())) {
      rest.insert(rest.begin(), plan.begin(), plan.begin() + static_cast<std::ptrdiff_t>(omitted));
      // The steps that are left may have become dearer.
      if (!encoding.has_varying_costs || encoding.cost_of(rest) <= encoding.cost_of(plan)) {
        plan.swap(rest);
        continue;
      }
    }
    encoding.apply(plan[omitted++], before.data());
  }
}

}  // namespace retort::planner

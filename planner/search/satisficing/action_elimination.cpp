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
      plan.resize(omitted);
      plan.insert(plan.end(), rest.begin(), rest.end());
    } else {
      encoding.apply(plan[omitted++], before.data());
    }
  }
}

}  // namespace retort::planner

#include "planner/checking/time_order.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/source/diagnostic.hpp"
#include "planner/description/decimal.hpp"

namespace retort::planner {
namespace {

struct Stamp {
  Decimal time;
  std::size_t step;
};

void sort_steps(std::vector<WrittenStep>& steps, std::vector<Stamp>& stamps, const Budget& budget) {
  std::ranges::stable_sort(stamps, [&](const Stamp& a, const Stamp& b) {
    budget.check();
    return a.time < b.time;
  });
  std::vector<WrittenStep> sorted;
  sorted.reserve(steps.size());
  for (Stamp& stamp : stamps) {
    sorted.push_back(std::move(steps[stamp.step]));
    stamp.step = sorted.size() - 1;
  }
  steps = std::move(sorted);
}

}  // namespace

void order_by_time(WrittenPlan& plan, const Budget& budget) {
  std::vector<WrittenStep>& steps = plan.steps;
  std::vector<Stamp> stamps;
  for (std::size_t step = 0; step < steps.size(); ++step) {
    budget.check();
    if (!steps[step].time.empty()) stamps.push_back({Decimal::parse(steps[step].time).value(), step});
  }
  if (stamps.size() == steps.size() && !std::ranges::is_sorted(stamps, {}, &Stamp::time))
    sort_steps(steps, stamps, budget);
  for (std::size_t i = 1; i < stamps.size(); ++i) {
    const Stamp& before = stamps[i - 1];
    const auto& [time, step] = stamps[i];
    if (before.time < time) continue;
    if (before.time != time || before.step + 1 != step) {
      refuse(
          steps[step].span,
          fmt::format("the time {} is not after the {} above it, and some steps have no time, so their order "
                      "cannot be told",
                      steps[step].time, steps[before.step].time));
    }
    steps[step].joins_previous = true;
  }
}

}  // namespace retort::planner

#include "planner/validation/time_order.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/limits/polling.hpp"
#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/unicode.hpp"
#include "planner/input/decimal.hpp"

namespace retort::planner {
namespace {

struct Stamp {
  Decimal time;
  std::size_t step;
};

/// `h:mm` or `h:mm:ss.s` as the number `hmmss.s`, which is in the same order and cannot overflow.
std::optional<Decimal> parse_clock_time(std::string_view time) {
  std::string number(time.substr(0, time.find_first_not_of(decimal_digits)));
  time.remove_prefix(number.size());
  const auto take_field = [&] {
    if (!time.starts_with(':') ||
        time.substr(1, 2).find_first_not_of(decimal_digits) != std::string_view::npos || time.size() < 3 ||
        time[1] > '5')
      return false;
    number += time.substr(1, 2);
    time.remove_prefix(3);
    return true;
  };
  if (!take_field()) return std::nullopt;
  if (time.empty()) return Decimal::parse(number + "00");
  if (!take_field()) return std::nullopt;
  if (!time.empty() &&
      (time[0] != '.' || time.find_first_not_of(decimal_digits, 1) != std::string_view::npos))
    return std::nullopt;
  return Decimal::parse(number.append(time));
}

/// `first` is the plan's first step with a time.
Decimal time_of(const WrittenStep& step, const WrittenStep& first) {
  if (is_clock_time(step.time) != is_clock_time(first.time)) {
    refuse(step.span,
           fmt::format("only one of the times {} and {} is a clock time, so their order cannot be told",
                       first.time, step.time));
  }
  std::optional<Decimal> time =
      is_clock_time(step.time) ? parse_clock_time(step.time) : Decimal::parse(step.time);
  if (!time) refuse(step.span, fmt::format("'{}' is no time; write a number, h:mm or h:mm:ss", step.time));
  return *std::move(time);
}

void sort_steps(std::vector<WrittenStep>& steps, std::vector<Stamp>& stamps, const Budget& budget) {
  polled_sort(
      stamps, budget, [](const Stamp& a, const Stamp& b) { return a.time < b.time; },
      std::ranges::stable_sort);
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
  for (const std::size_t step : polled_below(steps.size(), budget)) {
    if (steps[step].time.empty()) continue;
    stamps.push_back({time_of(steps[step], steps[stamps.empty() ? step : stamps.front().step]), step});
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

// The shared loops do all their work, and end at a stop.
#include "engine/base/limits/polling.hpp"

#include <numeric>

#include <gmock/gmock.h>

namespace retort {
namespace {

using testing::ElementsAre;

TEST(Polling, ALoopSeesEachItemUntilTheStop) {
  Budget budget;
  std::vector items{1, 2, 3};
  for (int& item : polled(items, budget)) item *= 2;
  for (const int item : polled(std::vector{7}, budget)) items.push_back(item);
  EXPECT_THAT(items, ElementsAre(2, 4, 6, 7));

  std::vector<std::size_t> seen;
  const auto stop_at_one = [&] {
    for (const std::size_t number : polled_below(5, budget))
      if (seen.emplace_back(number) == 1) budget.stop(StopReason::time);
  };
  EXPECT_THROW(stop_at_one(), Stopped);
  EXPECT_THAT(seen, ElementsAre(0, 1));
}

TEST(Polling, ASortEndsAtAStop) {
  Budget budget;
  std::vector<int> items(1000);
  std::iota(items.rbegin(), items.rend(), 0);
  polled_sort(items, budget, [](int a, int b) { return a / 500 < b / 500; }, std::ranges::stable_sort);
  EXPECT_EQ(items.front(), 499);
  budget.stop(StopReason::interrupt);
  EXPECT_THROW(polled_sort(items, budget), Stopped);
}

TEST(Polling, APartStopsWithTheWhole) {
  Budget whole;
  Budget part({.seconds = 60, .steps = 1, .whole = &whole});
  part.take_step();
  whole.stop(StopReason::interrupt);
  while (!part.stopped()) std::this_thread::yield();
  EXPECT_EQ(part.reason(), StopReason::interrupt);
}

}  // namespace
}  // namespace retort

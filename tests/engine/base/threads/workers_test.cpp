#include "engine/base/threads/workers.hpp"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>

#include <gmock/gmock.h>
#include <tbb/global_control.h>

namespace retort::test {
namespace {

std::size_t tbb_allowance() {
  return tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
}

/// Whether as many tasks as there are workers all run at the same time.
bool all_run_at_once(Workers& workers) {
  std::mutex mutex;
  std::condition_variable arrival;
  std::size_t arrived = 0;
  bool all_met = true;
  workers.run(workers.count(), [&](std::size_t /*task*/) {
    std::unique_lock lock(mutex);
    ++arrived;
    arrival.notify_all();
    if (!arrival.wait_for(lock, std::chrono::seconds(10), [&] { return arrived == workers.count(); }))
      all_met = false;
  });
  return all_met;
}

TEST(Workers, LeaveTheHostAndEachOtherTheirThreads) {
  const tbb::global_control host(tbb::global_control::max_allowed_parallelism, 16);
  Workers many(8);
  Workers few(2);
  EXPECT_TRUE(all_run_at_once(few));
  EXPECT_TRUE(all_run_at_once(many));
  EXPECT_EQ(tbb_allowance(), 16);
}

TEST(Workers, MayOutnumberTheCores) {
  const std::size_t allowance = tbb_allowance();
  Workers workers(allowance + 5);
  EXPECT_TRUE(all_run_at_once(workers));
  EXPECT_EQ(tbb_allowance(), allowance);
}

TEST(Workers, RunEachTaskOnceInRunAfterRunAndFromWithinATask) {
  Workers workers(tbb_allowance() + 5);
  std::atomic<std::size_t> sum = 0;
  for (int round = 0; round < 500; ++round)
    workers.run(
        10, [&](std::size_t outer) { workers.run(3, [&](std::size_t inner) { sum += 3 * outer + inner; }); });
  EXPECT_EQ(sum, 500 * (29 * 30 / 2));
}

}  // namespace
}  // namespace retort::test

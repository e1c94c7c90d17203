// Splits the rows of a table among threads.
#pragma once

#include <algorithm>
#include <cstddef>

#include "engine/base/limits/poller.hpp"
#include "engine/base/threads/workers.hpp"

namespace retort {

/// Consecutive stretches of rows, one for each worker; a single one where threads would not pay.
class Slices {
 public:
  Slices(std::size_t rows, Workers& workers)
      : rows_(rows),
        count_(std::clamp<std::size_t>(rows / least_rows, 1, workers.count())),
        workers_(workers) {}

  std::size_t count() const { return count_; }
  /// Calls `work(slice, begin, end)` for each.
  template <typename Work>
  void run(Work work) const {
    workers_.run(count_, [&](std::size_t slice) {
      work(slice, rows_ * slice / count_, rows_ * (slice + 1) / count_);
    });
  }
  /// As `run`, but a slice comes in several pieces, in order, with a poll before each.
  template <typename Work>
  void run_polling(const Poller& poller, Work work) const {
    run([&](std::size_t slice, std::size_t begin, std::size_t end) {
      for (Poller own = poller; begin < end; begin += least_rows) {
        own.poll(least_rows / rows_per_unit);
        work(slice, begin, std::min(end, begin + least_rows));
      }
    });
  }

  /// Moving this many rows takes about as long as a `Poller`'s unit of work.
  static constexpr std::size_t rows_per_unit = 16;

 private:
  static constexpr std::size_t least_rows = 1 << 16;

  std::size_t rows_;
  std::size_t count_;
  Workers& workers_;
};

}  // namespace retort

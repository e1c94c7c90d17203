#include "theories/reactions/compiler/runtime/stopwatch.hpp"

#include <utility>

namespace retort::compiled {

void Stopwatch::restart() {
  std::ranges::fill(laps_, Laps());
  work_before_ = 0;
  start_ = std::chrono::steady_clock::now();
}

void Stopwatch::glance() {
  constexpr Word shortest_lap = 1 << 12;  // Beside this much work, reading the clock is negligible.
  if (work() - work_before_ >= shortest_lap) end_lap();
}

void Stopwatch::end_lap() {
  const auto now = std::chrono::steady_clock::now();
  const double seconds = std::chrono::duration<double>(now - std::exchange(start_, now)).count();
  const Word total = work() - std::exchange(work_before_, work());
  for (std::size_t i = 0; total != 0 && i < laps_.size(); ++i) {
    const Ports::Tally& tally = ports_.tallies[i];
    const Word done = tally.tried + tally.fired + tally.calls;
    laps_[i].seconds += seconds * static_cast<double>(done - laps_[i].work) / static_cast<double>(total);
    laps_[i].work = done;
  }
}

void Stopwatch::finish(std::span<ReactionReport> reports) {
  end_lap();
  for (std::size_t i = 0; i < reports.size(); ++i) {
    reports[i].tried = ports_.tallies[i].tried;
    reports[i].fired = ports_.tallies[i].fired;
    reports[i].seconds = laps_[i].seconds;
  }
}

}  // namespace retort::compiled

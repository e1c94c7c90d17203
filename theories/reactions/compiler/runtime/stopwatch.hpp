// Shares out the time of a run among its reactions.
#pragma once

#include <chrono>
#include <span>
#include <vector>

#include "theories/reactions/compiler/lowering/ports.hpp"
#include "theories/reactions/report.hpp"

namespace retort::compiled {

/// One kernel runs several reactions and reads no clock, so each lap is divided by the work that they did in
/// it.
class Stopwatch {
 public:
  explicit Stopwatch(const Ports& ports) : ports_(ports), laps_(ports.tallies.size()) {}

  /// The counts are 0.
  void restart();
  /// Cheap: it ends a lap only after enough work.
  void glance();
  /// Fills in the counts and the seconds.
  void finish(std::span<ReactionReport> reports);

 private:
  struct Laps {
    Word work = 0;
    double seconds = 0;
  };

  Word work() const { return ports_.tried + ports_.fired + ports_.calls; }
  void end_lap();

  const Ports& ports_;
  std::vector<Laps> laps_;  // By reaction.
  Word work_before_ = 0;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace retort::compiled

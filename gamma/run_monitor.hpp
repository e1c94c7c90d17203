// Follows the stages of one run for those who asked: the trace, the observer, and the warning of a long scan.
#pragma once

#include "gamma/run.hpp"

namespace retort::gamma {

class RunMonitor {
 public:
  /// The reports are those of the stages that have ended.
  RunMonitor(const RunOptions& options, const std::vector<ReactionReport>& reports, const Budget& budget)
      : options_(options), reports_(reports), budget_(budget), is_reported_(reports.size()) {}

  /// For a stage whose reactions have these numbers in the program.
  Monitor for_stage(std::span<const std::size_t> origins);
  /// Between stages. Unless `is_due`, only if the observer's time has come.
  void observe(const Contents& contents, bool is_due);

 private:
  std::uint64_t note(std::span<const std::size_t> origins, const StageProgress& progress);
  void count_work(std::span<const std::size_t> origins, const StageProgress& progress);
  void look_for_scan(std::uint64_t size);
  void tell_observer(std::uint64_t size);

  const RunOptions& options_;
  const std::vector<ReactionReport>& reports_;
  const Budget& budget_;
  // By the program's reactions.
  std::vector<std::uint64_t> tried_;
  std::vector<std::uint64_t> fired_;
  std::vector<std::uint64_t> tried_before_;  // When the present stretch of time began.
  std::vector<std::uint64_t> fired_before_;
  std::vector<bool> is_reported_;
  double stretch_start_ = 0;
  std::uint64_t steps_ = 0;
  std::uint64_t next_observation_ = 0;
};

}  // namespace retort::gamma

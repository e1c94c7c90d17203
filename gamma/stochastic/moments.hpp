// Means and variances of the watched counts, at the end of the runs and at each sample.
//
// They are kept by Welford's update, and merged by that of Chan, Golub and LeVeque, so that large counts do
// not cancel. Samples lie at the multiples of a *period*. A run that has become stable keeps its last counts
// at all later samples. Where the user gives no period it is a power of two, and doubles whenever the samples
// become too many; the samples of a longer period are then among those of a shorter.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "gamma/run.hpp"

namespace retort::gamma {

constexpr double never = std::numeric_limits<double>::infinity();

/// The samples of one run.
class Recorder {
 public:
  Recorder(const Sampling& sampling, std::size_t names);

  /// Begins another run. A period that has grown stays.
  void restart() { rows_ = 0; }
  /// Infinite if there will be none.
  double next_time() const { return time_of(rows_); }
  /// The counts have held up to this time, and without it.
  void record_before(double time, std::span<const long double> counts);
  /// They hold from now on, since the run is stable.
  void record_last(std::span<const long double> counts);

  double period() const { return period_; }
  std::size_t rows() const { return rows_; }
  std::span<const long double> row(std::size_t row) const {
    return std::span(counts_).subspan(row * names_, names_);
  }

 private:
  double time_of(std::size_t row) const;
  void add_row(std::span<const long double> counts);

  const Sampling& sampling_;
  std::size_t names_;
  double period_;
  std::size_t rows_ = 0;
  std::vector<long double> counts_;
};

class Moments {
 public:
  explicit Moments(std::size_t names) : at_end_(names) {}

  std::uint64_t runs() const { return runs_; }
  void add_run(const Recorder& samples, std::span<const long double> at_end, double end_time, bool is_stable);
  void add(const Moments& later);
  /// Without names. If the runs were not cut short, their samples go on to `until`.
  Statistics statistics(const Sampling& sampling, bool is_whole) const;

 private:
  struct Moment {
    long double mean = 0;
    long double squares = 0;  // Of the differences from the mean.
  };

  void merge(Moment& into, const Moment& more, std::uint64_t more_runs) const;
  /// Takes on that period if it is longer, and grows to have samples as late as those.
  void cover(double period, std::size_t rows);
  std::size_t rows() const { return series_.size() / at_end_.size(); }

  std::uint64_t runs_ = 0;
  std::uint64_t stable_runs_ = 0;
  Moment end_time_;
  std::vector<Moment> at_end_;
  double period_ = 0;
  std::vector<Moment> series_;
};

}  // namespace retort::gamma

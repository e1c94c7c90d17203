#include "gamma/stochastic/moments.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"

namespace retort::gamma {
namespace {

/// A chosen period gives at most so many samples, which is about what a chart can show.
constexpr std::size_t most_chosen_samples = 400;
/// Less than the time between any two firings that a chart could tell apart.
constexpr double shortest_period = 0x1p-100;

double first_period(const Sampling& sampling) {
  if (!sampling.every || *sampling.every > 0) return sampling.every.value_or(0);
  return sampling.until > 0.0 ? *sampling.until / most_chosen_samples : shortest_period;
}

/// In floats, 3 times 0.1 is just past 0.3, and must still count as that.
double sample_time(const Sampling& sampling, double period, std::size_t row) {
  constexpr double rounding = 1e-12;
  const double time = static_cast<double>(row) * period;
  const double until = sampling.until.value_or(never);
  return !sampling.every || time > until * (1 + rounding) ? never : std::min(time, until);
}

[[noreturn]] void refuse_samples() {
  refuse({},
         fmt::format("the samples would hold more than {} counts; give --every a longer time, or watch less",
                     most_sampled_counts));
}

/// How many samples of the shorter period lie in the longer, as far as a series can tell.
std::size_t stride_of(double longer, double shorter) {
  return static_cast<std::size_t>(std::min<double>(longer / shorter, most_sampled_counts));
}

}  // namespace

Recorder::Recorder(const Sampling& sampling, std::size_t names)
    : sampling_(sampling), names_(names), period_(first_period(sampling)) {
  if (sampling.every > 0.0 && sampling.until &&
      *sampling.until / period_ * static_cast<double>(names) > most_sampled_counts)
    refuse_samples();
}

double Recorder::time_of(std::size_t row) const {
  return sample_time(sampling_, period_, row);
}

void Recorder::add_row(std::span<const long double> counts) {
  if (sampling_.every > 0.0 && rows_ * names_ > most_sampled_counts) refuse_samples();
  counts_.resize(rows_++ * names_);
  counts_.insert(counts_.end(), counts.begin(), counts.end());
}

void Recorder::record_before(double time, std::span<const long double> counts) {
  while (next_time() < time) {
    add_row(counts);
    if (sampling_.every > 0.0 || sampling_.until || rows_ < most_chosen_samples) continue;
    period_ *= 2;
    rows_ /= 2;
    for (std::size_t i = 1; i < rows_; ++i) std::ranges::copy(row(2 * i), &counts_[i * names_]);
  }
}

void Recorder::record_last(std::span<const long double> counts) {
  if (next_time() != never) add_row(counts);
}

void Moments::merge(Moment& into, const Moment& more, std::uint64_t more_runs) const {
  const long double share = static_cast<long double>(more_runs) / static_cast<long double>(runs_ + more_runs);
  const long double difference = more.mean - into.mean;
  into.mean += difference * share;
  into.squares += more.squares + difference * difference * share * static_cast<long double>(runs_);
}

void Moments::cover(double period, std::size_t wanted) {
  if (wanted == 0) return;
  const std::size_t names = at_end_.size();
  if (period > period_ && !series_.empty()) {
    const std::size_t stride = stride_of(period, period_);
    const std::size_t kept = (rows() + stride - 1) / stride;
    for (std::size_t row = 1; row < kept; ++row)
      std::copy_n(&series_[row * stride * names], names, &series_[row * names]);
    series_.resize(kept * names);
  }
  period_ = std::max(period_, period);
  const std::size_t stride = stride_of(period_, period);
  while (rows() < (wanted + stride - 2) / stride + 1)
    series_.insert(series_.end(), at_end_.begin(), at_end_.end());
}

void Moments::add_run(const Recorder& samples, std::span<const long double> at_end, double end_time,
                      bool is_stable) {
  const std::size_t names = at_end_.size();
  cover(samples.period(), samples.rows());
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::span<const long double> counts = row < samples.rows() ? samples.row(row) : at_end;
    for (std::size_t name = 0; name < names; ++name) merge(series_[row * names + name], {counts[name]}, 1);
  }
  for (std::size_t name = 0; name < names; ++name) merge(at_end_[name], {at_end[name]}, 1);
  merge(end_time_, {end_time}, 1);
  ++runs_;
  stable_runs_ += is_stable ? 1 : 0;
}

void Moments::add(const Moments& later) {
  if (later.runs_ == 0) return;
  const std::size_t names = at_end_.size();
  cover(later.period_, later.rows());
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::size_t theirs = row * stride_of(period_, later.period_);
    const Moment* const more = theirs < later.rows() ? &later.series_[theirs * names] : later.at_end_.data();
    for (std::size_t name = 0; name < names; ++name)
      merge(series_[row * names + name], more[name], later.runs_);
  }
  for (std::size_t name = 0; name < names; ++name) merge(at_end_[name], later.at_end_[name], later.runs_);
  merge(end_time_, later.end_time_, later.runs_);
  runs_ += later.runs_;
  stable_runs_ += later.stable_runs_;
}

Statistics Moments::statistics(const Sampling& sampling, bool is_whole) const {
  const auto estimate = [&](const Moment& moment) {
    const long double variance = runs_ < 2 ? 0 : moment.squares / static_cast<long double>(runs_ - 1);
    return Statistics::Estimate{static_cast<double>(moment.mean), static_cast<double>(std::sqrt(variance))};
  };
  Statistics result{
      .runs = is_whole ? runs_ : 0, .stable_runs = stable_runs_, .end_time = estimate(end_time_)};
  std::ranges::transform(at_end_, std::back_inserter(result.at_end), estimate);
  std::ranges::transform(series_, std::back_inserter(result.series), estimate);
  for (std::size_t row = 0; row < rows() || (is_whole && sampling.until); ++row) {
    const double time = sample_time(sampling, period_, row);
    if (time == never) break;
    // A decimal period should give decimal times.
    result.times.push_back(std::strtod(fmt::format("{:.15g}", time).c_str(), nullptr));
    if (row >= rows()) result.series.insert(result.series.end(), result.at_end.begin(), result.at_end.end());
  }
  result.series.resize(result.times.size() * at_end_.size());
  return result;
}

}  // namespace retort::gamma

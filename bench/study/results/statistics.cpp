#include "bench/study/results/statistics.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

namespace retort::measuring {
namespace {

struct Line {
  double slope;
  double r_squared;
};

Line fit_line(std::span<const Point> points) {
  Point mean{0, 0};
  for (const auto [x, y] : points) mean = {mean.size + x / points.size(), mean.cost + y / points.size()};
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (const auto [x, y] : points) {
    xx += (x - mean.size) * (x - mean.size);
    xy += (x - mean.size) * (y - mean.cost);
    yy += (y - mean.cost) * (y - mean.cost);
  }
  constexpr double flat = 1e-18;
  return yy < flat ? Line{0, 1} : Line{xy / xx, xy * xy / (xx * yy)};
}

std::optional<double> number_in(const std::string& text) {
  double number = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), number);
  const bool is_number = fault == std::errc() && end == text.data() + text.size() && std::isfinite(number);
  return is_number ? std::optional(number) : std::nullopt;
}

struct Series {
  Cell cell;
  std::string parameter;
  std::vector<Point> seconds;
  std::vector<Point> mutations;
};

/// In the order in which they first occur.
std::vector<Series> series_of(std::span<const Measurement> measurements) {
  std::vector<Series> all;
  std::map<std::pair<Cell, std::string>, std::size_t> places;
  for (const Measurement& measured : measurements) {
    for (const Setting& setting : measured.cell.job.settings) {
      const std::optional<double> size = number_in(setting.value);
      if (!size || measured.status != Status::ok) continue;
      Cell rest = measured.cell;
      std::erase(rest.job.settings, setting);
      const auto [place, is_new] = places.try_emplace({rest, setting.parameter}, all.size());
      if (is_new) all.push_back({rest, setting.parameter});
      all[place->second].seconds.push_back({*size, measured.timing.median});
      all[place->second].mutations.push_back({*size, static_cast<double>(measured.work.mutations)});
    }
  }
  return all;
}

}  // namespace

Timing timing_of(std::vector<double> samples) {
  std::vector<double> sorted = samples;
  std::ranges::sort(sorted);
  const double median = (sorted[(sorted.size() - 1) / 2] + sorted[sorted.size() / 2]) / 2;
  return {median, sorted.front(), sorted.back(), std::move(samples)};
}

std::optional<Fit> fit_growth(std::vector<Point> points) {
  std::erase_if(points, [](Point point) { return point.size <= 0 || point.cost <= 0; });
  if (std::ranges::all_of(points, [&](Point point) { return point.size == points.front().size; }))
    return std::nullopt;
  for (Point& point : points) point.cost = std::log(point.cost);
  const Line exponential = fit_line(points);
  for (Point& point : points) point.size = std::log(point.size);
  const Line power = fit_line(points);

  // A fixed cost at small sizes also bends a power's line upwards, so only steep growth may be exponential.
  constexpr double steep = 3;
  if (points.size() > 2 && power.slope > steep && 1 - exponential.r_squared < (1 - power.r_squared) / 2)
    return Fit{true, std::exp(exponential.slope), exponential.r_squared, points.size()};
  return Fit{false, power.slope, power.r_squared, points.size()};
}

std::vector<Growth> growth_of(std::span<const Measurement> measurements) {
  std::vector<Growth> growth;
  for (const Series& series : series_of(measurements))
    if (const std::optional<Fit> seconds = fit_growth(series.seconds))
      growth.push_back({series.cell, series.parameter, *seconds, fit_growth(series.mutations)});
  return growth;
}

}  // namespace retort::measuring

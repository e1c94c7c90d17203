// From samples to a median and a spread, and from a sweep to a law of growth.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bench/study/study.hpp"

namespace retort::measuring {

/// There is at least one sample.
Timing timing_of(std::vector<double> samples);

struct Point {
  double size;
  double cost;
};

/// Least squares on the logarithm of the cost, over the points that are positive. Nothing without two sizes.
std::optional<Fit> fit_growth(std::vector<Point> points);

/// Along every parameter whose values are numbers, over the cells that finished.
std::vector<Growth> growth_of(std::span<const Measurement> measurements);

}  // namespace retort::measuring

#include "bench/study/results/statistics.hpp"

#include <cmath>

#include <gmock/gmock.h>

namespace retort::measuring {
namespace {

TEST(Timing, TheMedianIgnoresAnOutlier) {
  const Timing timing = timing_of({3, 100, 2});
  EXPECT_EQ(timing.median, 3);
  EXPECT_EQ(timing.least, 2);
  EXPECT_EQ(timing.most, 100);
  EXPECT_THAT(timing.samples, testing::ElementsAre(3, 100, 2));
  EXPECT_EQ(timing_of({4, 1, 2, 3}).median, 2.5);
  EXPECT_EQ(timing_of({4, 1, 2, 3}).spread(), 3 / 2.5);
}

std::optional<Fit> fit_of(std::initializer_list<double> sizes, double (*cost)(double)) {
  std::vector<Point> points;
  for (const double size : sizes) points.push_back({size, cost(size)});
  return fit_growth(points);
}

TEST(Growth, FindsAPower) {
  const auto fit = fit_of({10, 100, 1000}, [](double n) { return 7 * std::pow(n, 4); });
  EXPECT_FALSE(fit->is_exponential);
  EXPECT_NEAR(fit->rate, 4, 1e-9);
  EXPECT_NEAR(fit->r_squared, 1, 1e-9);
}

TEST(Growth, FindsAnExponential) {
  const auto fit = fit_of({4, 6, 8, 10}, [](double n) { return std::pow(3, n) / 5; });
  EXPECT_TRUE(fit->is_exponential);
  EXPECT_NEAR(fit->rate, 3, 1e-9);
}

TEST(Growth, AFixedCostIsNoExponential) {
  EXPECT_FALSE(fit_of({10, 100, 1000}, [](double n) { return 500 + n; })->is_exponential);
}

TEST(Growth, AConstantHasPowerZero) {
  EXPECT_EQ(fit_of({1, 2, 3}, [](double) { return 0.3; })->rate, 0);
}

TEST(Growth, NeedsTwoPositiveSizes) {
  EXPECT_FALSE(fit_of({}, [](double n) { return n; }));
  EXPECT_FALSE(fit_of({0, 5, 5}, [](double n) { return n + 1; }));
  EXPECT_FALSE(fit_of({1, 2}, [](double) { return 0.0; }));
}

}  // namespace
}  // namespace retort::measuring

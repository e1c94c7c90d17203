#include <algorithm>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "bench/peers/loops/text.hpp"
#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {
namespace {

struct Point {
  Number x;
  Number y;

  auto operator<=>(const Point&) const = default;
};

template <typename Value>
std::vector<std::pair<std::string_view, Value>> sorted(
    const std::unordered_map<std::string_view, Value>& table) {
  std::vector<std::pair<std::string_view, Value>> entries(table.begin(), table.end());
  std::ranges::sort(entries);
  return entries;
}

Number collatz_steps(Number n) {
  return n == 1 ? 0 : 1 + collatz_steps(n % 2 == 0 ? n / 2 : 3 * n + 1);
}

Number turn(Point a, Point b, Point c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

bool is_enclosed(Point p, const std::vector<Point>& others) {
  for (const Point a : others)
    for (const Point b : others)
      for (const Point c : others)
        if (turn(a, b, c) > 0 && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0) return true;
  return false;
}

}  // namespace

void collatz(Number size) {
  Number best = 1;
  Number longest = 0;
  for (Number n = 1; n <= size; ++n) {
    const Number steps = collatz_steps(n);
    if (steps <= longest) continue;
    best = n;
    longest = steps;
  }
  Lines().add(FMT_COMPILE("Run({}, {})"), best, longest);
}

void words(const std::string& path) {
  Cells cells(path);
  std::unordered_map<std::string_view, Number> counts;
  while (cells.has_more()) ++counts[cells.text()];
  Lines lines;
  for (const auto& [word, count] : sorted(counts)) lines.add(FMT_COMPILE("Count(\"{}\", {})"), word, count);
}

void averages(const std::string& path) {
  Cells cells(path);
  std::unordered_map<std::string_view, std::pair<double, double>> sums;
  while (cells.has_more()) {
    const std::string_view station = cells.text();
    const auto degrees = cells.number<double>();
    if (degrees < -90) continue;
    auto& [total, count] = sums[station];
    total += degrees;
    ++count;
  }
  Lines lines;
  for (const auto& [station, sum] : sorted(sums))
    lines.add(FMT_COMPILE("Mean(\"{}\", {})"), station, sum.first / sum.second);
}

// The positions rise, so one sweep is enough.
void rising(const std::string& path) {
  const Pairs values = pairs_in(path);
  std::vector<Number> lengths(values.size(), 1);
  for (std::size_t j = 0; j < values.size(); ++j)
    for (std::size_t i = 0; i < j; ++i)
      if (values[i].second < values[j].second && lengths[j] <= lengths[i]) lengths[j] = lengths[i] + 1;
  Lines().add(FMT_COMPILE("Length({})"), std::ranges::max(lengths));
}

void hull(const std::string& path) {
  std::vector<Point> corners;
  for (const auto& [x, y] : pairs_in(path)) {
    const Point next{x, y};
    if (is_enclosed(next, corners)) continue;
    corners.push_back(next);
    for (std::size_t i = corners.size() - 1; i-- > 0;) {
      std::vector<Point> others = corners;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
      if (is_enclosed(corners[i], others)) corners.swap(others);
    }
  }
  std::ranges::sort(corners);
  Lines lines;
  for (const Point corner : corners) lines.add(FMT_COMPILE("({}, {})"), corner.x, corner.y);
}

}  // namespace retort::loops

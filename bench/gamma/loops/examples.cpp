#include <algorithm>
#include <charconv>
#include <fstream>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "bench/gamma/loops/workloads.hpp"

namespace retort::loops {
namespace {

/// The cells of a file with no quotes, one after another.
class Cells {
 public:
  explicit Cells(const std::string& path) {
    std::ifstream file(path, std::ios::ate);
    text_.resize(file.tellg());
    file.seekg(0).read(text_.data(), static_cast<std::streamsize>(text_.size()));
  }

  bool has_more() const { return place_ < text_.size(); }
  std::string_view text() {
    const std::size_t start = place_;
    while (text_[place_] != ',' && text_[place_] != '\n') ++place_;
    return std::string_view(text_).substr(start, place_++ - start);
  }
  template <typename T>
  T number() {
    const std::string_view cell = text();
    T value{};
    std::from_chars(cell.begin(), cell.end(), value);
    return value;
  }

 private:
  std::string text_;
  std::size_t place_ = 0;
};

struct Point {
  Number x;
  Number y;
};

std::vector<Point> points_in(const std::string& path) {
  std::vector<Point> points;
  for (Cells cells(path); cells.has_more();)
    points.push_back({cells.number<Number>(), cells.number<Number>()});
  return points;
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

Digest collatz(Number size) {
  Number best = 1;
  Number longest = 0;
  for (Number n = 1; n <= size; ++n) {
    const Number steps = collatz_steps(n);
    if (steps <= longest) continue;
    best = n;
    longest = steps;
  }
  return {1, best + longest};
}

Digest words(const std::string& path) {
  Cells cells(path);
  std::unordered_map<std::string_view, Number> counts;
  while (cells.has_more()) ++counts[cells.text()];
  Digest digest{static_cast<Number>(counts.size())};
  for (const auto& [word, count] : counts) digest.sum += count;
  return digest;
}

// The digest has the whole parts of the means.
Digest averages(const std::string& path) {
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
  Digest digest{static_cast<Number>(sums.size())};
  for (const auto& [station, sum] : sums) digest.sum += static_cast<Number>(sum.first / sum.second);
  return digest;
}

// The positions rise, so one sweep is enough.
Digest rising(const std::string& path) {
  const std::vector<Point> values = points_in(path);
  std::vector<Number> lengths(values.size(), 1);
  for (std::size_t j = 0; j < values.size(); ++j)
    for (std::size_t i = 0; i < j; ++i)
      if (values[i].y < values[j].y && lengths[j] <= lengths[i]) lengths[j] = lengths[i] + 1;
  return {1, std::ranges::max(lengths)};
}

Digest hull(const std::string& path) {
  std::vector<Point> corners;
  for (const Point next : points_in(path)) {
    if (is_enclosed(next, corners)) continue;
    corners.push_back(next);
    for (std::size_t i = corners.size() - 1; i-- > 0;) {
      std::vector<Point> others = corners;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
      if (is_enclosed(corners[i], others)) corners.swap(others);
    }
  }
  Digest digest{static_cast<Number>(corners.size())};
  for (const Point corner : corners) digest.sum += corner.x + corner.y;
  return digest;
}

}  // namespace retort::loops

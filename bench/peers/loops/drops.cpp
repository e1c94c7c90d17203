// Coalescing drops, on a grid. A square is as wide as a drop's reach, so it holds at most one settled drop,
// and a new drop need only look at the nine squares around it.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "bench/peers/loops/text.hpp"
#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {
namespace {

struct Drop {
  double x;
  double y;
  Number mass;

  auto operator<=>(const Drop&) const = default;
};

class DropGrid {
 public:
  explicit DropGrid(double side) : width_(line_of(side) + 2), squares_(width_ * width_, empty) {}

  void add(Drop drop) {
    while (std::int32_t* square = square_of_partner(drop)) {
      Drop& partner = drops_[std::exchange(*square, empty)];
      drop = {(drop.x + partner.x) / 2, (drop.y + partner.y) / 2, drop.mass + std::exchange(partner.mass, 0)};
    }
    squares_[line_of(drop.x) * width_ + line_of(drop.y)] = static_cast<std::int32_t>(drops_.size());
    drops_.push_back(drop);
  }

  std::vector<Drop> settled() && {
    std::erase_if(drops_, [](const Drop& drop) { return drop.mass == 0; });
    return std::move(drops_);
  }

 private:
  static constexpr double reach = 0.3;
  static constexpr std::int32_t empty = -1;

  /// The grid has a margin of one square.
  static Number line_of(double coordinate) { return static_cast<Number>(coordinate / reach) + 1; }

  std::int32_t* square_of_partner(const Drop& drop) {
    const Number row = line_of(drop.x);
    const Number column = line_of(drop.y);
    for (Number i = row - 1; i <= row + 1; ++i) {
      for (Number j = column - 1; j <= column + 1; ++j) {
        std::int32_t& square = squares_[i * width_ + j];
        if (square == empty) continue;
        const Drop& other = drops_[square];
        if (std::abs(drop.x - other.x) < reach && std::abs(drop.y - other.y) < reach) return &square;
      }
    }
    return nullptr;
  }

  Number width_;
  std::vector<std::int32_t> squares_;
  /// A drop that has joined another stays here, with no mass.
  std::vector<Drop> drops_;
};

double fraction(__int128 number, Number modulus) {
  return static_cast<double>(static_cast<Number>(number % modulus)) / static_cast<double>(modulus);
}

}  // namespace

void drops(Number size) {
  const double side = std::sqrt(static_cast<double>(size));
  DropGrid grid(side);
  for (__int128 i = 1; i <= size; ++i)  // The cube's product passes 64 bits.
    grid.add(
        {fraction(i * i * 7919 + i, 1000003) * side, fraction(i * i * i * 104729 + 7, 999983) * side, 1});
  std::vector<Drop> settled = std::move(grid).settled();
  std::ranges::sort(settled);
  Lines lines;
  for (const auto& [x, y, mass] : settled) lines.add(FMT_COMPILE("Drop({}, {}, {})"), x, y, mass);
}

}  // namespace retort::loops

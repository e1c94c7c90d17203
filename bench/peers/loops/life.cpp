// Life on an endless board: each live cell votes for the nine squares around it, in a hash table.

#include <algorithm>

#include <absl/container/flat_hash_map.h>

#include "bench/peers/loops/text.hpp"
#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {

void life(const std::string& path) {
  constexpr int generations = 100;
  struct Square {
    int votes = 0;
    bool was_alive = false;
  };
  Pairs alive = pairs_in(path);
  absl::flat_hash_map<std::pair<Number, Number>, Square> squares;
  for (int step = 0; step < generations; ++step) {
    const std::size_t squares_before = squares.size();
    squares.clear();
    squares.reserve(squares_before);
    for (const auto& [x, y] : alive) {
      squares[{x, y}].was_alive = true;
      for (Number u = x - 1; u <= x + 1; ++u)
        for (Number v = y - 1; v <= y + 1; ++v) ++squares[{u, v}].votes;
    }
    alive.clear();
    for (const auto& [place, square] : squares)
      if (square.votes == 3 || (square.votes == 4 && square.was_alive)) alive.push_back(place);
  }
  std::ranges::sort(alive);
  Lines lines;
  for (const auto& [x, y] : alive) lines.add(FMT_COMPILE("Cell({}, {})"), x, y);
}

}  // namespace retort::loops

// Random choices that are the same with every standard library.
#pragma once

#include <cstdint>
#include <iterator>
#include <random>

namespace retort::gamma::reference {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : random_(seed) {}

  int below(std::size_t bound) { return static_cast<int>(random_() % bound); }
  bool chance(int percent) { return below(100) < percent; }
  template <typename Items>
  auto pick(const Items& items) {
    return items[below(std::size(items))];
  }

 private:
  std::mt19937_64 random_;
};

}  // namespace retort::gamma::reference

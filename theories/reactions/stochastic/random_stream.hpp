// The random numbers of one run: xoshiro256++ by Blackman and Vigna, seeded through SplitMix64.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace retort {

class RandomStream {
 public:
  /// Each pair of a seed and a run's number has a stream of its own.
  RandomStream(std::uint64_t seed, std::uint64_t run) {
    std::uint64_t counter = scrambled(scrambled(seed + golden_ratio) ^ run);
    for (std::uint64_t& word : state_) word = scrambled(counter += golden_ratio);
  }

  /// At least 0, and below 1.
  double uniform() { return static_cast<double>(static_cast<std::int64_t>(next() >> 11)) * 0x1p-53; }
  /// With the mean 1.
  double exponential() { return -std::log(1 - uniform()); }

 private:
  static constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;

  static std::uint64_t scrambled(std::uint64_t x) {
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
    x = (x ^ x >> 27) * 0x94D049BB133111EB;
    return x ^ x >> 31;
  }

  std::uint64_t next() {
    auto& [a, b, c, d] = state_;
    const std::uint64_t result = std::rotl(a + d, 23) + a;
    const std::uint64_t shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = std::rotl(d, 45);
    return result;
  }

  std::array<std::uint64_t, 4> state_{};
};

}  // namespace retort

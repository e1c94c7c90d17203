// One pass spreads the keys over buckets by their highest digit. Each bucket then fits a core's cache, and is
// sorted there from its lowest digit up.

#include "engine/base/containers/radix_sort.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <span>

#include "engine/base/threads/slices.hpp"

namespace retort {
namespace {

constexpr unsigned widest_digit = 11;
using DigitCounts = std::array<std::size_t, std::size_t{1} << widest_digit>;

/// Sorts `keys` into `target`, and spoils `keys`.
void sort_bucket(std::span<std::uint64_t> keys, std::span<std::uint64_t> target, unsigned low, unsigned high,
                 Poller& poller) {
  const unsigned widest = std::clamp<unsigned>(std::bit_width(keys.size()), 4, widest_digit);
  const unsigned passes = keys.size() > 1 ? (high - low + widest - 1) / widest : 0;
  const unsigned digit = passes != 0 ? (high - low + passes - 1) / passes : 0;
  const std::uint64_t mask = (std::uint64_t{1} << digit) - 1;
  DigitCounts places;
  for (unsigned pass = 0, shift = low; pass < passes; ++pass, shift += digit) {
    poller.poll(keys.size() / Slices::rows_per_unit);
    std::fill_n(places.begin(), mask + 1, 0);
    for (const std::uint64_t key : keys) ++places[key >> shift & mask];
    std::exclusive_scan(places.begin(), places.begin() + mask + 1, places.begin(), std::size_t{0});
    for (const std::uint64_t key : keys) target[places[key >> shift & mask]++] = key;
    std::swap(keys, target);
  }
  if (passes % 2 == 0) std::ranges::copy(keys, target.begin());
}

}  // namespace

void radix_sort(Buffer<std::uint64_t>& keys, unsigned low, unsigned high, Workers& workers,
                const Poller& poller) {
  if (low >= high) return;
  const unsigned digit =
      std::min(high - low, std::clamp<unsigned>(std::bit_width(keys.size() >> 13), 1, widest_digit));
  const unsigned shift = high - digit;
  const std::size_t buckets = std::size_t{1} << digit;

  const Slices slices(keys.size(), workers);
  std::vector<DigitCounts> places(slices.count());
  slices.run_polling(poller, [&](std::size_t slice, std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) ++places[slice][keys[i] >> shift];
  });
  std::vector<std::size_t> starts(buckets + 1);
  for (std::size_t bucket = 0, place = 0; bucket < buckets; starts[++bucket] = place)
    for (DigitCounts& counts : places) place += std::exchange(counts[bucket], place);

  Buffer<std::uint64_t> spread(keys.size());
  slices.run_polling(poller, [&](std::size_t slice, std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) spread[places[slice][keys[i] >> shift]++] = keys[i];
  });
  slices.run([&](std::size_t /*slice*/, std::size_t begin, std::size_t end) {
    Poller own = poller;
    for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
      if (starts[bucket] < begin || starts[bucket] >= end) continue;
      const std::size_t size = starts[bucket + 1] - starts[bucket];
      sort_bucket({&spread[starts[bucket]], size}, {&keys[starts[bucket]], size}, low, shift, own);
    }
  });
}

}  // namespace retort

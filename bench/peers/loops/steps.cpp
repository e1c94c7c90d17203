// Programs of many small steps, in which the cost of one firing is all there is.

#include <numeric>
#include <utility>
#include <vector>

#include <absl/container/flat_hash_set.h>

#include "bench/peers/loops/text.hpp"
#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {
namespace {

/// Hides a counter's value from the compiler, which might else put a closed form in place of the loop.
void hide(Number& counter) {
  asm volatile("" : "+r"(counter));
}

}  // namespace

void heap(Number size) {
  std::vector<Number> depths(size + 1);
  for (Number node = 2; node <= size; ++node) depths[node] = depths[node / 2] + 1;
  Lines().add(FMT_COMPILE("Sum({})"), std::reduce(depths.begin(), depths.end()));
}

void successor(Number size) {
  std::vector<bool> done(size + 1);
  for (Number i = 1; i <= size; ++i) done[i] = i == 1 || done[i - 1];
  Lines lines;
  for (Number i = 1; i <= size; ++i)
    if (done[i]) lines.add(FMT_COMPILE("Done({})"), i);
}

// In each sweep round the table, those who eat put their forks down, and those who can take theirs up.
void philosophers(Number size) {
  struct Seat {
    Number meals = 10;
    bool is_eating = false;
    bool has_fork = true;
  };
  std::vector<Seat> seats(size);
  for (bool reacted = true; std::exchange(reacted, false);) {
    for (Number i = 0; i < size; ++i) {
      Seat& seat = seats[i];
      Seat& next = seats[(i + 1) % size];
      if (seat.is_eating) {
        --seat.meals;
        seat.is_eating = false;
        seat.has_fork = next.has_fork = true;
        reacted = true;
      } else if (seat.meals > 0 && seat.has_fork && next.has_fork) {
        seat.is_eating = true;
        seat.has_fork = next.has_fork = false;
        reacted = true;
      }
    }
  }
  Number fed = 0;
  for (const Seat& seat : seats)
    if (seat.meals == 0 && seat.has_fork) ++fed;
  Lines().add(FMT_COMPILE("Fed({})"), fed);
}

void enzyme(Number size) {
  Number enzymes = 3;
  Number substrates = size;
  Number complexes = 0;
  Number products = 0;
  for (bool reacted = true; std::exchange(reacted, false);) {
    if (enzymes > 0 && substrates > 0) {
      hide(--enzymes);
      hide(--substrates);
      hide(++complexes);
      reacted = true;
    }
    if (complexes > 0) {
      hide(--complexes);
      hide(++enzymes);
      hide(++products);
      reacted = true;
    }
  }
  Number made = 0;
  for (; products > 0; --products) hide(++made);
  Lines lines;
  for (; enzymes > 0; --enzymes) lines.add(FMT_COMPILE("E"));
  lines.add(FMT_COMPILE("Made({})"), made);
}

void inserts(Number size) {
  absl::flat_hash_set<Number> seen;
  for (Number i = 0; i < size && !seen.contains(i); ++i) seen.insert(i);
  Lines().add(FMT_COMPILE("Size({})"), seen.size());
}

}  // namespace retort::loops

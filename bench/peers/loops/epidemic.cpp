// The SIR model by Gillespie's direct method. It prints its statistics as Retort's JSON does.

#include <array>
#include <cmath>
#include <random>

#include "bench/peers/loops/text.hpp"
#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {
namespace {

/// The susceptible, the infected and the recovered.
using Population = std::array<double, 3>;

Population one_outbreak(std::mt19937_64& random) {
  constexpr double people = 10'000;
  constexpr double until = 60;
  const auto uniform = [&] { return static_cast<double>(random() >> 11) * 0x1p-53; };
  double susceptible = people;
  double infected = 10;
  double recovered = 0;
  for (double time = 0; infected > 0;) {
    const double infection = 0.3 / people * susceptible * infected;
    const double total = infection + 0.1 * infected;
    time -= std::log(1 - uniform()) / total;
    if (time > until) break;
    if (uniform() * total < infection) {
      --susceptible;
      ++infected;
    } else {
      --infected;
      ++recovered;
    }
  }
  return {susceptible, infected, recovered};
}

}  // namespace

void epidemic(Number runs) {
  std::mt19937_64 random;
  Population mean{};
  Population squares{};
  for (Number run = 1; run <= runs; ++run) {
    const Population end = one_outbreak(random);
    for (std::size_t kind = 0; kind < end.size(); ++kind) {  // Welford's update.
      const double difference = end[kind] - mean[kind];
      mean[kind] += difference / static_cast<double>(run);
      squares[kind] += difference * (end[kind] - mean[kind]);
    }
  }
  const auto deviation = [&](int kind) { return std::sqrt(squares[kind] / static_cast<double>(runs - 1)); };
  Lines lines;
  lines.add(FMT_COMPILE(R"({{"mean": {{"S": {}, "I": {}, "R": {}}},)"), mean[0], mean[1], mean[2]);
  lines.add(FMT_COMPILE(R"( "deviation": {{"S": {}, "I": {}, "R": {}}}}})"), deviation(0), deviation(1),
            deviation(2));
}

}  // namespace retort::loops

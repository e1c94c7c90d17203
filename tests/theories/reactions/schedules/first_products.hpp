// What the schedule `random` draws first.
#pragma once

#include <map>

#include "tests/gamma/gamma_support.hpp"

namespace retort::gamma {

/// How often each element is the first product of a run, over many seeds.
inline std::map<std::string, int> first_products(const std::string& yaml, int runs) {
  Context loading;
  const Loaded loaded = load(loading.sources.add("test.yaml", yaml), {}, loading);
  std::map<std::string, int> seen;
  for (int seed = 0; seed < runs; ++seed) {
    Context context({}, 1, seed);
    std::string first;
    const auto trace = [&](const Firing& firing) {
      if (first.empty() && !firing.products.empty())
        first = loaded.translation.show(firing.products.front().element);
    };
    run(loaded.translation, loaded.contents, {.schedule = Schedule::random, .trace = trace}, context);
    ++seen[first];
  }
  return seen;
}

}  // namespace retort::gamma

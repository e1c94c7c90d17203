#include <iostream>

#include "bench/peers/loops/random.hpp"
#include "bench/peers/loops/text.hpp"
#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {

Pairs pairs_in(const std::string& path) {
  Pairs pairs;
  for (Cells cells(path); cells.has_more();) {
    const auto first = cells.number<Number>();
    pairs.emplace_back(first, cells.number<Number>());
  }
  return pairs;
}

Triples triples_in(const std::string& path) {
  Triples triples;
  for (Cells cells(path); cells.has_more();)
    triples.push_back({cells.number<Number>(), cells.number<Number>(), cells.number<Number>()});
  return triples;
}

bool write_input(const std::string& name, Number size) {
  std::ios::sync_with_stdio(false);
  Random random;
  for (Number i = 1; i <= size; ++i) {
    if (name == "integers") {
      std::cout << random.below(1'000'000'000) << '\n';
    } else if (name == "sequence") {
      std::cout << i << ',' << random.below(1'000'000) << '\n';
    } else if (name == "roads") {
      for (Number j = 1; j <= size; ++j)
        if (i != j) std::cout << i << ',' << j << ',' << 1 + random.below(1000) << '\n';
    } else if (name == "labels") {
      std::cout << i << ',' << i << '\n';
    } else if (name == "edges") {
      const Number u = 1 + random.below(size);
      const Number v = 1 + random.below(size);
      std::cout << u << ',' << v << '\n' << v << ',' << u << '\n';
    } else if (name == "words") {
      std::cout << word_for(random.below(1 + random.below(50'000))) << '\n';
    } else if (name == "readings") {
      std::cout << word_for(random.below(500)) << ',' << random.below(200) - 100 << ".25\n";
    } else if (name == "points") {
      std::cout << random.below(1'000'000) << ',' << random.below(1'000'000) << '\n';
    } else {
      return write_relation(name, size);
    }
  }
  return true;
}

}  // namespace retort::loops

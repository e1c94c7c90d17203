#include <iostream>

#include "bench/peers/loops/text.hpp"
#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {
namespace {

/// Park and Miller's generator, so that the inputs are the same everywhere.
class Random {
 public:
  Number below(Number limit) { return (state_ = state_ * 48271 % 2147483647) % limit; }

 private:
  Number state_ = 1;
};

/// A different run of letters for each number.
std::string word_for(Number number) {
  std::string word = "qu";
  for (number = number * 7919 + 1000; number != 0; number /= 26) word += static_cast<char>('a' + number % 26);
  return word;
}

}  // namespace

Pairs pairs_in(const std::string& path) {
  Pairs pairs;
  for (Cells cells(path); cells.has_more();) {
    const auto first = cells.number<Number>();
    pairs.emplace_back(first, cells.number<Number>());
  }
  return pairs;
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
      return false;
    }
  }
  return true;
}

}  // namespace retort::loops

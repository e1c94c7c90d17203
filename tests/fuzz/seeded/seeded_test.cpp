// Drives each fuzz target with damaged copies of the examples. RETORT_SEED picks other damage.

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <random>

#include <gtest/gtest.h>

#include "tests/fuzz/targets/targets.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/seed.hpp"

namespace retort::fuzz {
namespace {

std::vector<std::string> seeds_of(const Target& target) {
  constexpr std::size_t largest_seed = 4096;
  std::vector<std::string> seeds;
  for (const char* folder : {"configs", "tests/fuzz/seeds"})
    for (const auto& file : std::filesystem::recursive_directory_iterator(test::project_path(folder)))
      if (std::ranges::count(target.extensions, file.path().extension().string()) != 0 &&
          file.file_size() <= largest_seed)
        seeds.push_back(test::read_file(file.path()));
  std::ranges::sort(seeds);
  return seeds;
}

class Mutator {
 public:
  Mutator(std::vector<std::string> seeds, std::uint64_t seed) : seeds_(std::move(seeds)), random_(seed) {}

  std::string next() {
    std::string text = seeds_[below(seeds_.size())];
    for (std::size_t edits = 1 + below(3); edits > 0; --edits) {
      const std::size_t at = below(text.size() + 1);
      text.replace(at, below(2) == 0 ? 0 : below(12), piece());
    }
    return text;
  }

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }

  std::string piece() {
    constexpr std::array awkward{"(", ")",  "[",  "]",  "{", "}", "\"",    "'",
                                 ",", ": ", "\n", "\t", "-", "é", "1e999", "99999999999999999999"};
    const std::string& other = seeds_[below(seeds_.size())];
    switch (below(4)) {
      case 0: return "";
      case 1: return {static_cast<char>(below(256))};
      case 2: return awkward[below(awkward.size())];
      default: return other.substr(below(other.size() + 1), below(40));
    }
  }

  std::vector<std::string> seeds_;
  std::mt19937_64 random_;
};

class Fuzz : public testing::TestWithParam<std::size_t> {};

TEST_P(Fuzz, DamagedFilesAreReadOrRefused) {
  constexpr int runs = 500;
  const Target target = all_targets()[GetParam()];
  const std::vector<std::string> seeds = seeds_of(target);
  ASSERT_FALSE(seeds.empty());
  Mutator mutator(seeds, test::chosen_seed());
  int accepted = 0;
  for (std::size_t run = 0; run < seeds.size() + runs; ++run) {
    const std::string input = run < seeds.size() ? seeds[run] : mutator.next();
    ASSERT_NO_THROW(accepted += try_input(target, input) ? 1 : 0) << input;
  }
  EXPECT_GT(accepted, 0);
  EXPECT_LT(accepted, runs);
}

INSTANTIATE_TEST_SUITE_P(Seeded, Fuzz, testing::Range<std::size_t>(0, all_targets().size()),
                         [](const auto& target) { return std::string(all_targets()[target.param].name); });

}  // namespace
}  // namespace retort::fuzz

#include <random>
#include <set>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/theories/reactions/compiler/compiled_stage.hpp"
#include "theories/reactions/collections/versions.hpp"

namespace retort::test {
namespace {

TEST(RandomVersions, KeepTheirElementsWhateverHappensToOthers) {
  std::mt19937_64 random(1);
  Versions versions;
  std::vector<std::pair<Versions::Id, std::multiset<Term, TermLess>>> live(8, {versions.create({}), {}});
  for (int step = 0; step < 50'000; ++step) {
    auto& [version, expected] = live[random() % live.size()];
    if (random() % 50 == 0) std::tie(version, expected) = live[random() % live.size()];
    const Term element = Term::small(static_cast<std::int64_t>(random() % 40));
    if (random() % 2 == 0) {
      const bool as_set = random() % 4 != 0;
      version = versions.with(version, element, as_set);
      if (!as_set || !expected.contains(element)) expected.insert(element);
    } else {
      version = versions.without(version, element);
      expected.extract(element);
    }
    ASSERT_EQ(versions.size(version), expected.size());
    ASSERT_EQ(versions.count(version, element), expected.count(element));
    if (!expected.empty() && random() % 4 == 0) {
      ASSERT_EQ(versions.least(version), *expected.begin());
    }
    if (step % 500 != 0) continue;
    ASSERT_TRUE(std::ranges::is_permutation(versions.elements(version), expected));
    std::vector<Versions::Id> wanted(live.size());
    std::ranges::transform(live, wanted.begin(), [](const auto& each) { return each.first; });
    versions.keep_only(wanted);
  }
}

TEST(HeldCollections, TenTimesTheStepsTakeAboutTenTimesTheWork) {
  const std::pair<std::string, std::string> steps[] = {
      {"S(insert(i, s), t, i + 1)", "not member(i, s)"},
      {"S(union({i}, s), discard(i - 5, insert(i, t)), i + 1)", "subset(t, s)"},
      {"S(both(i, s), t, i + 1)", "True"},
      // A change that comes to nothing, and two lines of versions that part.
      {"S(insert(i, s), t, i + 1)", "card(insert(-1, s)) > card(s)"},
      {"S(insert(i, s), if i == 100 then s else insert(-i, t), i + 1)", "True"},
  };
  for (const auto& [product, condition] : steps) {
    const auto work_for = [&](int n) {
      CompiledStage stage("data D = S(Set(Int), Set(Int), Int)\nboth(x, s) -> union(s, {x, -x})\n" +
                          reaction("S(s, t, i)", product, fmt::format("i < {}, {}", n, condition)));
      const CompiledOutcome outcome = stage.run(stage.elements("S({}, {}, 0)"));
      EXPECT_EQ(outcome.steps, n);
      return outcome.run.collection_work;
    };
    const std::uint64_t little = work_for(500);
    EXPECT_GE(little, 500) << product;
    EXPECT_LE(work_for(5000), 15 * little) << product;
  }
}

}  // namespace
}  // namespace retort::test

// Ground multisets and sets as trees, and the reclaiming of terms.

#include <random>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/narrowing/branch/sorted_tree.hpp"
#include "tests/engine/narrowing/solver.hpp"
#include "tests/support/seed.hpp"

namespace retort::test {
namespace {

TEST(RandomSortedTrees, ChangeAsAVectorDoesAndLeaveOlderTreesAlone) {
  std::mt19937_64 random(chosen_seed());
  Heap heap;
  std::vector<Term> items(100, Term::small(-1));
  SortedTree tree = SortedTree::of(heap, items);
  const auto contents = [](const SortedTree& of) {
    std::vector<Term> all;
    of.copy_to(all, 0, of.size());
    return all;
  };
  for (int change = 0; change < 3000; ++change) {
    const std::pair before(tree, items);
    const std::size_t words = heap.size();
    if (items.empty() || random() % 5 < 3) {
      const std::size_t rank = random() % 2 == 0 ? items.size() : random() % (items.size() + 1);
      items.insert(items.begin() + rank, Term::small(change));
      tree = tree.with(rank, Term::small(change));
      ASSERT_EQ(tree[rank], Term::small(change));
    } else {
      const std::size_t rank = random() % 2 == 0 ? 0 : random() % items.size();
      items.erase(items.begin() + rank);
      tree = tree.without(rank);
    }
    ASSERT_LT(heap.size() - words, 250U) << "the tree has lost its balance";
    ASSERT_EQ(contents(tree), items);
    ASSERT_EQ(contents(before.first), before.second);
  }
}

constexpr const char* collection_scripts = R"(
data Edit(a) = Add(a) | Remove(a) | Erase(a) | Take(a) | Join(a) | Plus(List(a)) | Minus(List(a)) | Ask(a)
taken(x, {[y | rest]}) -> rest <== x == y
joined(x, m) -> rest <== {[x | rest]} == m
keyed(k, {[(j, v) | rest]}) -> v <== j == k

bag([], m) -> [(size(m), elements(m))]
bag([Add(x) | es], m) -> bag(es, {[x | m]})
bag([Remove(x) | es], m) -> bag(es, remove(x, m))
bag([Erase(x) | es], m) -> bag(es, erase(x, m))
bag([Take(x) | es], m) -> bag(es, if occurs(x, m) then once(taken(x, m)) else m)
bag([Join(x) | es], m) -> bag(es, if count(x, m) > 0 then once(joined(x, m)) else m)
bag([Plus(xs) | es], m) -> bag(es, plus(m, toMset(xs)))
bag([Minus(xs) | es], m) -> bag(es, m)
bag([Ask(x) | es], m) -> [(count(x, m) + 1000 * card(solutions(keyed(fst(x), m))), take(1, elements(m))) | bag(es, m)]

without(x, {y | rest}) -> rest <== x == y, not member(x, rest)
set([], s) -> [(card(s), members(s))]
set([Add(x) | es], s) -> set(es, insert(x, s))
set([Remove(x) | es], s) -> set(es, discard(x, s))
set([Erase(x) | es], s) -> set(es, difference(s, {x}))
set([Take(x) | es], s) -> set(es, if member(x, s) then once(without(x, s)) else s)
set([Join(x) | es], s) -> set(es, if s == {} then s else intersection(s, insert(x, s)))
set([Plus(xs) | es], s) -> set(es, union(toSet(xs), s))
set([Minus(xs) | es], s) -> set(es, difference(s, toSet(xs)))
set([Ask(x) | es], s) -> [(if subset({x}, s) then 1 else 0, take(1, members(s))) | set(es, s)]
)";

/// A list of edits, and what the program above makes of it.
std::pair<std::string, std::string> random_script(std::uint64_t seed, bool is_set) {
  using Item = std::pair<int, int>;
  std::mt19937_64 random(seed);
  const int keys = 2 + static_cast<int>(random() % 40);
  const auto item = [&] { return Item{random() % keys, random() % 4}; };
  std::multiset<Item> held;
  const auto add = [&](Item one) {
    if (!is_set || !held.contains(one)) held.insert(one);
  };
  constexpr std::array names{"Remove", "Erase", "Take", "Join", "Plus", "Minus", "Ask", "Add", "Add", "Add"};
  std::vector<std::string> edits;
  std::vector<std::string> reports;
  for (int left = 120; left > 0; --left) {
    const std::string_view name = names[random() % names.size()];
    const Item one = item();
    std::vector<Item> many(name == "Plus" || name == "Minus" ? random() % (random() % 4 == 0 ? 60 : 5) : 0);
    std::ranges::generate(many, item);
    edits.push_back(name == "Plus" || name == "Minus" ? fmt::format("{}([{}])", name, fmt::join(many, ", "))
                                                      : fmt::format("{}({})", name, one));
    if (name == "Add") add(one);
    if (name == "Erase") held.erase(one);
    if ((name == "Remove" || name == "Take" || (name == "Join" && !is_set)) && held.contains(one))
      held.erase(held.find(one));
    for (const Item& other : many) name == "Plus" ? add(other) : void(is_set && held.erase(other) != 0);
    if (name != "Ask") continue;
    const std::set<Item> keyed(held.lower_bound({one.first, 0}), held.lower_bound({one.first + 1, 0}));
    reports.push_back(fmt::format("({}, [{}])", held.count(one) + (is_set ? 0 : 1000 * keyed.size()),
                                  held.empty() ? "" : fmt::format("{}", *held.begin())));
  }
  reports.push_back(fmt::format("({}, [{}])", held.size(), fmt::join(held, ", ")));
  return {fmt::format("{}([{}], {}) == x", is_set ? "set" : "bag", fmt::join(edits, ", "),
                      is_set ? "{}" : "{[]}"),
          fmt::format("[{}]", fmt::join(reports, ", "))};
}

TEST(RandomCollectionEdits, GiveWhatTheStandardLibraryDoes) {
  const std::uint64_t first = chosen_seed();
  const MachineSwitches all_on;
  for (std::uint64_t seed = first; seed < first + from_environment("RETORT_CASES", 60) && !HasFailure();
       ++seed) {
    const auto [goal, expected] = random_script(seed, seed % 2 == 0);
    SCOPED_TRACE(fmt::format("seed {}: {}", seed, goal));
    for (const MachineSwitches setting :
         {all_on, all_on.without(MachineShortCut::sorted_trees),
          all_on.without(MachineShortCut::rare_trees).without(MachineShortCut::rare_collection),
          all_on.without(MachineShortCut::rare_splitting).without(MachineShortCut::rare_reclaiming)}) {
      Solver solve{.program = collection_scripts,
                   .strategy = built_in_strategies().names()[seed / 2 % 4],
                   .short_cuts = setting};
      EXPECT_THAT(solve(goal), ElementsAre(expected)) << "short cuts off: " << setting.off_bits();
    }
  }
}

constexpr const char* collection_loops = R"(
squares(n, s) -> if n == 0 then card(s) else if member(n * n % 100003, s) then squares(n - 1, s)
  else squares(n - 1, insert(n * n % 100003, s))
taken(x, {[y | rest]}) -> rest <== x == y
drain(n, m) -> if m == {[]} then n else drain(n - 1, taken(n, m))
factorial(n, a) -> if n == 0 or a == 0 then a else factorial(n - 1, a * n)
powers(n, k) -> (n, power(3, 200 + k))
powers(n, k) -> powers(n - 1, k + 1) <== n > 0
)";

TEST(Collections, TakeFewStepsForEachLookUpAndRemoval) {
  Solver solve{collection_loops};
  EXPECT_THAT(solve("squares(20000, {}) == n"), ElementsAre("20000"));
  EXPECT_LT(solve.last_steps, 50U * 20000);
  EXPECT_THAT(solve("drain(20000, toMset(range(1, 20000))) == n"), ElementsAre("0"));
  EXPECT_LT(solve.last_steps, 50U * 20000);
  EXPECT_EQ(solve.last.counters.mutations, 20000U);
}

constexpr const char* late_tails = R"(
bag(n, size) -> {[0 | if n > 0 then toMset(range(1, size)) else {[]}]}
set(n, size) -> {0 | if n > 0 then toSet(range(1, size)) else {}}
inBag({[x | _]}) -> x
inSet({x | _}) -> x
bagWithout(x, {[y | rest]}) -> size(rest) <== x == y
setWithout(x, {y | rest}) -> card(rest) <== x == y
)";

TEST(Collections, APatternWaitsForATailThatWaits) {
  for (const std::string& strategy : built_in_strategies().names()) {
    for (const MachineSwitches setting :
         {MachineSwitches(), MachineSwitches().without(MachineShortCut::late_native_code),
          MachineSwitches().without(MachineShortCut::rare_trees).without(MachineShortCut::rare_collection)}) {
      SCOPED_TRACE(fmt::format("{}, short cuts off: {}", strategy, setting.off_bits()));
      Solver solve{.program = late_tails, .strategy = strategy, .short_cuts = setting};
      EXPECT_THAT(solve("inBag(bag(_n, 2)) == x, _n == 1"), UnorderedElementsAre("0", "1", "2"));
      EXPECT_THAT(solve("inSet(set(_n, 2)) == x, _n == 1"), UnorderedElementsAre("0", "1", "2"));
      EXPECT_THAT(solve("inSet(set(_n, 2)) == x, _n == 0"), ElementsAre("0"));
      EXPECT_THAT(solve("inSet(set(_n, 100)) == x, _n == 1"), SizeIs(101));
      EXPECT_THAT(solve("bagWithout(70, bag(_n, 100)) == x, _n == 1"), ElementsAre("100"));
      EXPECT_THAT(solve("setWithout(70, set(_n, 100)) == x, _n == 1"), UnorderedElementsAre("100", "101"));
    }
  }
}

TEST(Reclaiming, LeavesWhatBranchesAndAnswersHold) {
  const MachineSwitches busy =
      MachineSwitches().without(MachineShortCut::rare_reclaiming).without(MachineShortCut::rare_splitting);
  for (const Search search : {Search::fair, Search::dfs, Search::bfs}) {
    for (const char* goal :
         {"factorial(300, 1) == n", "powers(60, 0) == p", "solutions(powers(60, 0)) == s"}) {
      Solver reclaiming{.program = collection_loops, .search = search, .threads = 2, .short_cuts = busy};
      EXPECT_THAT(reclaiming(goal), testing::UnorderedElementsAreArray(Solver{collection_loops}(goal)));
    }
  }
}

TEST(Reclaiming, FreesOnlyYoungTermsThatNothingReachesOrKeeps) {
  TermStore terms;
  const Budget budget(no_limits);
  const TermStoreUser user(terms);
  const auto pair = [&](std::int64_t n, Term rest) {
    return terms.make(builtin::tuple(2), {Term::small(n), rest});
  };
  TermCollector collector(terms, budget, 0);
  collector.collect_if_due([] {});
  const Term held = pair(1, terms.string("held"));
  const Term found = pair(2, terms.string("found again"));
  {
    const TermCollector::Keeping keeping(collector);
    EXPECT_EQ(pair(2, found[1]), found);
  }
  std::set<std::uint64_t> places;
  for (std::int64_t round = 0; round < 100; ++round) {
    for (std::int64_t n = 0; n < 100; ++n) places.insert(pair(100 * round + n, held).word());
    collector.collect_if_due([&] { collector.mark(held); });
  }
  EXPECT_LT(places.size(), 1000U);
  EXPECT_EQ(pair(1, terms.string("held")), held);
  EXPECT_EQ(pair(2, terms.string("found again")), found);

  // With a second user, nothing may go.
  const Term unheld = pair(3, held);
  {
    const TermStoreUser other(terms);
  }
  collector.collect_if_due([] { ADD_FAILURE() << "it collected"; });
  EXPECT_EQ(unheld[0], Term::small(3));
}

}  // namespace
}  // namespace retort::test

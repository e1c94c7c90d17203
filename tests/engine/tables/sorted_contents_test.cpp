#include <algorithm>
#include <random>

#include "engine/tables/row_sort.hpp"
#include "engine/tables/sorted.hpp"
#include "tests/support/property.hpp"

namespace retort::test {
namespace {

Term random_cell(TermStore& terms, std::mt19937_64& random, std::uint64_t kind) {
  const auto number = static_cast<std::int64_t>(random());
  switch (kind % 5) {
    case 0: return Term::small(number % 50);
    case 1: return Term::small(number / 4);
    case 2: return terms.integer(number);
    case 3: return terms.real(static_cast<double>(number % 1000) / 8);
    default: return terms.string("prefix" + std::to_string(number % 200));
  }
}

Contents random_contents(TermStore& terms, std::mt19937_64& random, std::size_t most_rows) {
  const Term first = Term::variable(0);
  const std::vector<Term> shapes{first, terms.make(builtin::tuple(2), {first, Term::variable(1)}),
                                 terms.make(builtin::tuple(2), {Term::small(3), first})};
  Contents contents;
  for (int i = 0; i < 3; ++i) {
    const std::size_t shape = random() % 3;
    Table& table =
        contents.tables.emplace_back(Table{shapes[shape], std::vector<Table::Column>(shape == 1 ? 2 : 1)});
    const std::size_t rows = random() % most_rows;
    for (Table::Column& column : table.columns)
      for (const std::uint64_t kind = random(); column.size() < rows;)
        column.push_back(random_cell(terms, random, kind));
    contents.ranges.push_back({shapes[random() % 2 * 2], -i, static_cast<std::int64_t>(random() % 20) - 5});
    contents.counted.push_back({random_cell(terms, random, random()), random() % 3});
  }
  return contents;
}

bool sorts_as_terms_do(std::uint64_t seed, std::size_t most_rows) {
  TermStore terms;
  Workers workers(3);
  std::mt19937_64 random(seed);
  const Contents contents = random_contents(terms, random, most_rows);
  const auto into = [&](std::vector<Term>& list) {
    return [&](const Row& row) { list.insert(list.end(), row.count, row.term(terms)); };
  };
  std::vector<Term> expected;
  contents.visit(into(expected));
  std::ranges::sort(expected, TermLess());
  const SortedContents sorted(contents, workers);
  std::vector<Term> visited;
  sorted.visit(0, sorted.rows() / 3, into(visited));
  sorted.visit(sorted.rows() / 3, sorted.rows(), into(visited));
  std::vector<Term> merged;
  const SortedContents counts(contents, workers, {}, SortedContents::Equals::merged);
  counts.visit(into(merged));
  std::vector<Term> different = expected;
  different.erase(std::ranges::unique(different).begin(), different.end());
  return visited == expected && merged == expected && counts.rows() == different.size() &&
         contents.size() == expected.size();
}

TEST(SortedContents, HasTheOrderOfTerms) {
  check_property(200, [](std::uint64_t seed) { RC_ASSERT(sorts_as_terms_do(seed, 60)); });
}

TEST(SortedContents, SortsLargeTablesOnThreads) {
  EXPECT_TRUE(sorts_as_terms_do(1, 200'000));
}

// Dense keys go through a bitmap, unless two are equal, even in different threads' shares.
TEST(SortedContents, SortsDenseRowsOfNames) {
  TermStore terms;
  Workers workers(3);
  for (const bool has_repeat : {false, true}) {
    std::vector<std::pair<std::string, int>> rows;
    rows.reserve(300'001);
    for (int i = 0; i < 300'000; ++i) rows.emplace_back("name" + std::to_string(i % 700), i / 700 - 9);
    std::ranges::shuffle(rows, std::mt19937_64(1));
    if (has_repeat) rows.push_back(rows.front());
    Table::Column names;
    Table::Column numbers;
    for (const auto& [name, number] : rows) {
      names.push_back(terms.string(name));
      numbers.push_back(Term::small(number));
    }
    sort_rows(std::array{&names, &numbers}, workers);
    std::ranges::sort(rows);
    for (std::size_t i = 0; i < rows.size(); ++i)
      ASSERT_TRUE(names[i].as_string() == rows[i].first && numbers[i].as_small() == rows[i].second) << i;
  }
}

}  // namespace
}  // namespace retort::test

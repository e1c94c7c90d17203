// After a stop, work on a huge term ends and work on an ordinary one finishes.

#include <gtest/gtest.h>

#include "engine/language/program/canonical.hpp"
#include "engine/language/program/primitives.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/language/syntax/parser.hpp"
#include "engine/language/terms/integer.hpp"
#include "engine/tables/row_sort.hpp"
#include "theories/compile.hpp"

namespace retort {
namespace {

std::vector<Term> descending(std::size_t size) {
  std::vector<Term> numbers;
  while (size > 0) numbers.push_back(Term::small(size--));
  return numbers;
}

TEST(Stopping, EndsHugeWorkOnly) {
  Context context;
  const auto program = compile(syntax::Module(), context);
  TermStore& terms = program->terms;
  const auto multiset = [&](std::size_t size) {
    return terms.chain(builtin::multiset_cons, descending(size), Term::constant(builtin::multiset_nil));
  };
  const auto text = [&](std::size_t size) { return terms.string(std::string(size, 'a')); };
  using Work = std::function<void(std::size_t size, Budget&)>;
  const std::vector<std::pair<const char*, Work>> works{
      {"list", [&](std::size_t size, Budget& budget) { terms.list(descending(size), budget); }},
      {"canonical", [&](std::size_t size, Budget& budget) { canonical(*program, multiset(size), budget); }},
      {"print", [&](std::size_t size, Budget& budget) { print(*program, multiset(size), {}, budget); }},
      {"print a string",
       [&](std::size_t size, Budget& budget) { print(*program, text(40 * size), {}, budget); }},
      {"digits",
       [&](std::size_t size, Budget& budget) { parse_integer(terms, std::string(2 * size, '7'), budget); }},
      {"characters",
       [&](std::size_t size, Budget& budget) {
         apply_primitive(*program, Primitive::characters, std::array{text(size)}, {}, &budget);
       }},
  };
  Budget interrupted;
  interrupted.stop(StopReason::interrupt);
  Budget out_of_steps;
  out_of_steps.stop(StopReason::steps);
  for (const auto& entry : works) {
    SCOPED_TRACE(entry.first);
    EXPECT_NO_THROW(entry.second(5000, interrupted));
    EXPECT_THROW(entry.second(100'000, interrupted), Stopped);
    EXPECT_NO_THROW(entry.second(100'000, out_of_steps));
  }
}

TEST(Stopping, LeavesUnsortedRowsAsTheyWere) {
  Budget budget;
  budget.stop(StopReason::time);
  Workers workers(1);
  const std::vector<Term> numbers = descending(1'200'000);
  Table::Column column(numbers.size());
  std::ranges::copy(numbers, column.begin());
  EXPECT_THROW(sort_rows(std::array{&column}, workers, budget), Stopped);
  EXPECT_TRUE(std::ranges::equal(column, numbers));
}

}  // namespace
}  // namespace retort

#include "gamma/output/allowance.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"

namespace retort::gamma {
namespace {

constexpr std::uint64_t effort_of_multiset = 32;
/// For each row that has to be compared with others, where a table alone is sorted by its bits.
constexpr std::uint64_t effort_of_comparing = 6;

std::uint64_t effort_of_head(Term part) {
  constexpr std::uint64_t effort_of_node = 8;
  if (part.is_string()) return effort_of_node + part.as_string().size() / 16;
  if (part.is_big()) return effort_of_node + 32 * std::uint64_t{part.node().size};
  return part.is_small() || part.is_constant() ? 1 : effort_of_node;
}

}  // namespace

Contents Allowance::take(Contents contents) {
  const std::uint64_t before = left_;
  const auto effort_of_merging = [&] { return left_ == before ? 0 : effort_of_comparing; };
  shorten(contents.counted);
  for (Table& table : contents.tables) shorten(table, effort_of_merging());
  for (Range& range : contents.ranges)
    range.last = range.first + static_cast<std::int64_t>(grant(range.rows(), 1 + effort_of_merging())) - 1;
  grant(effort_of_multiset, 1);
  return contents;
}

std::uint64_t Allowance::effort_of(Term value) const {
  if (value.arguments().empty()) return effort_of_head(value);
  std::uint64_t effort = 0;
  visit(value, [&](Term part) { return (effort += effort_of_head(part)) <= left_; });
  return effort;
}

// The first refusal ends it all, as weighing what is refused takes time too.
std::uint64_t Allowance::grant(std::uint64_t wanted, std::uint64_t effort_of_one) {
  const std::uint64_t given = std::min(wanted, left_ / effort_of_one);
  left_ = given < wanted ? 0 : left_ - given * effort_of_one;
  return given;
}

void Allowance::shorten(std::vector<Counted>& counted) {
  auto copies = counted.begin();
  for (; copies != counted.end() && !is_spent(); ++copies) {
    grant(effort_of_comparing, 1);
    const std::uint64_t effort = effort_of(copies->element);
    copies->count = prints_counts_ ? copies->count * grant(1, effort) : grant(copies->count, effort);
  }
  counted.erase(copies, counted.end());
}

void Allowance::shorten(Table& table, std::uint64_t effort_of_row) {
  std::size_t rows = 0;
  while (rows < table.rows() && !is_spent()) {
    std::uint64_t effort = effort_of_row;
    for (const Table::Column& column : table.columns) effort += effort_of(column[rows]);
    rows += grant(1, effort);
  }
  for (Table::Column& column : table.columns) column.resize(rows);
}

}  // namespace retort::gamma

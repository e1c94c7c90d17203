#include "gamma/same_elements.hpp"

#include "engine/language/terms/walk.hpp"
#include "engine/tables/sorted.hpp"

namespace retort::gamma {
namespace {

/// Shapes are seldom deeper, so a row is seldom interned.
constexpr int opened_levels = 3;

std::uint64_t digest_of_part(Term part, std::span<const Term> cells, int levels, TermStore& terms) {
  if (part.is_variable()) part = cells[part.variable_index()];
  if (part.arguments().empty()) return part.word();
  if (levels == 0) return substitute(terms, part, cells).word();
  std::uint64_t digest = part.symbol().bits();
  for (const Term argument : part.arguments())
    digest = Term::mix(digest + 1) ^ digest_of_part(argument, cells, levels - 1, terms);
  return digest;
}

/// Reads sorted elements, any number of copies at a time.
struct Reader {
  bool has_more() {
    for (; row.count == 0 && position < elements.rows(); ++position) {
      elements.visit(position, position + 1, [&](const Row& next) {
        cells.assign(next.cells.begin(), next.cells.end());
        row = {next.shape, cells, next.count};
      });
    }
    return row.count != 0;
  }

  SortedContents elements;
  std::uint64_t position = 0;
  std::vector<Term> cells;
  Row row{.count = 0};
};

}  // namespace

std::uint64_t digest_of(const Contents& contents, TermStore& terms, const Budget& budget) {
  std::uint64_t sum = 0;
  contents.visit([&](const Row& row) {
    budget.check();
    sum += row.count * Term::mix(Term::mix(digest_of_part(row.shape, row.cells, opened_levels, terms) + 1));
  });
  return sum;
}

bool have_same_elements(Contents one, Contents other, Context& context) {
  Reader left{{std::move(one), context.workers, context.budget}};
  Reader right{{std::move(other), context.workers, context.budget}};
  while (left.has_more() && right.has_more()) {
    context.budget.check();
    if (std::is_neq(compare(left.row, right.row))) return false;
    const std::uint64_t both = std::min(left.row.count, right.row.count);
    left.row.count -= both;
    right.row.count -= both;
  }
  return !left.has_more() && !right.has_more();
}

}  // namespace retort::gamma

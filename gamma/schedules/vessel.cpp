#include "gamma/schedules/vessel.hpp"

#include <algorithm>

namespace retort::gamma {

void fill(Soup& soup, const Contents& contents, TermStore& terms, Budget& budget) {
  constexpr std::uint64_t least_bytes_of_element = 48;
  std::uint64_t rows = contents.counted.size();
  for (const Table& table : contents.tables) rows += table.rows();
  std::uint64_t longest_range = 0;
  for (const Range& range : contents.ranges) longest_range = std::max(longest_range, range.rows());
  budget.reserve(longest_range * least_bytes_of_element);
  soup.reserve(rows + longest_range);
  contents.visit([&](const Row& row) {
    budget.check();
    soup.add(row.shape.is_variable() ? row.cells.front() : row.term(terms), row.count);
  });
}

void Vessel::admit(std::size_t reaction) {
  if (!context.budget.allows_step()) throw Stopped(context.budget.reason());
  context.budget.spend(1);
  ++reports[reaction].fired;
}

void Vessel::fire(std::size_t reaction, const ReactionEffect& effect) {
  admit(reaction);
  ReactionMatcher& matcher = matchers.turn_to(reaction);
  matcher.fire(effect);
  if (listener) listener(reaction, matcher.elements(), effect.products);
}

}  // namespace retort::gamma

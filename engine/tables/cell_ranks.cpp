#include "engine/tables/cell_ranks.hpp"

#include <atomic>

#include "engine/base/threads/slices.hpp"
#include "engine/tables/row_sort.hpp"

namespace retort {
namespace {

/// On average. Below this, the values take about as long to sort as the rows would.
constexpr std::size_t least_copies = 4;
/// A larger table would miss the cache at every look-up.
constexpr std::size_t most_values = 1 << 21;

/// A second probe is a mispredicted branch, so a table that fits the cache is kept nearly empty.
std::size_t slots_for(std::size_t values) {
  constexpr std::size_t most_sparse_values = 1 << 12;
  return values * (values <= most_sparse_values ? 8 : 2);
}

}  // namespace

std::optional<CellRanks> CellRanks::of(std::span<const Term> cells, Workers& workers, const Poller& poller) {
  const std::size_t most = std::min(cells.size() / least_copies, most_values);
  const Slices slices(cells.size(), workers);
  struct alignas(128) Part {
    CellRanks found;
  };
  std::vector<Part> parts(slices.count());
  std::atomic<bool> has_too_many = false;
  slices.run_polling(poller, [&](std::size_t slice, std::size_t begin, std::size_t end) {
    if (has_too_many) return;
    CellRanks& found = parts[slice].found;
    for (const Term cell : cells.subspan(begin, end - begin))
      if (found.slots_[found.place_of(cell)].cell == vacant) found.add(cell);
    // Where the cells all differ, the slices see that together sooner than any of them alone.
    const bool all_differ = found.values_.size() * slices.count() > 2 * most &&
                            found.values_.size() == end - cells.size() * slice / slices.count();
    if (all_differ || found.values_.size() > most) has_too_many = true;
  });
  if (has_too_many) return std::nullopt;

  CellRanks ranks = std::move(parts.front().found);
  Poller own = poller;
  for (const Part& part : std::span(parts).subspan(1)) {
    for (const Term cell : part.found.values_) {
      own.poll();
      if (ranks.slots_[ranks.place_of(cell)].cell == vacant) ranks.add(cell);
    }
    if (ranks.values_.size() > most) return std::nullopt;
  }
  sort_different_cells(ranks.values_, workers, poller);
  ranks.rebuild();
  return ranks;
}

void CellRanks::add(Term cell) {
  assert(cell != vacant);
  slots_[place_of(cell)] = {cell, values_.size()};
  values_.push_back(cell);
  if (slots_for(values_.size()) <= slots_.size()) return;
  ++bits_;
  rebuild();
}

void CellRanks::rebuild() {
  slots_.assign(std::size_t{1} << bits_, {});
  for (std::size_t rank = 0; rank < values_.size(); ++rank)
    slots_[place_of(values_[rank])] = {values_[rank], rank};
}

}  // namespace retort

// Turns a multiset's rows into text on all threads, a block at a time, and writes the blocks in order.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/base/threads/workers.hpp"
#include "engine/tables/sorted.hpp"

namespace retort::gamma {

/// Called on the caller's thread with whole elements, a megabyte or so at a time. It may throw to stop.
using TextSink = std::function<void(std::string_view)>;

/// An element with several copies is printed once, and its text is repeated as it is written.
struct Repeat {
  std::size_t begin;
  std::size_t end;
  std::uint64_t more;
};
void write_with_repeats(std::string_view text, std::span<const Repeat> repeats, const TextSink& write);

/// A `Printer` has `clear()`, `add(row, is_first)` and `text()`. Threads fill neighbouring blocks, which must
/// not share a cache line.
template <typename Printer>
class alignas(128) Block {
 public:
  static constexpr std::uint64_t most_rows = 1 << 15;

  explicit Block(Printer printer) : printer_(std::move(printer)) {}

  /// Ends early if the rows are long.
  void fill(const SortedContents& elements, std::uint64_t from, std::uint64_t to) {
    printer_.clear();
    prints_counts_ = elements.is_merged();
    repeats_.clear();
    for (next_ = from; next_ < to && !is_full();) {
      const std::uint64_t end = std::min(to, next_ + rows_in_batch);
      if (has_nodes_) elements.visit(next_, end, prefetch_cells);
      elements.visit(next_, end, [this](const Row& row) { add(row); });
    }
  }

  /// The first row that `fill` left out.
  std::uint64_t next() const { return next_; }
  bool is_full() const { return printer_.text().size() >= most_bytes; }
  void write_to(const TextSink& write) const { write_with_repeats(printer_.text(), repeats_, write); }

 private:
  static constexpr std::uint64_t rows_in_batch = 128;
  static constexpr std::size_t most_bytes = 2 << 20;

  /// Sorting has scattered the strings, and waiting for each in turn would take most of the time.
  static void prefetch_cells(const Row& row) {
    for (const Term cell : row.cells)
      if (cell.is_node()) __builtin_prefetch(&cell.node());
  }

  void add(const Row& row) {
    if (is_full()) return;
    if (next_ % rows_in_batch == 0) has_nodes_ = std::ranges::any_of(row.cells, &Term::is_node);
    const std::size_t begin = printer_.text().size();
    printer_.add(row, next_++ == 0);
    if (row.count > 1 && !prints_counts_) repeats_.push_back({begin, printer_.text().size(), row.count - 1});
  }

  Printer printer_;
  std::vector<Repeat> repeats_;
  std::uint64_t next_ = 0;
  bool has_nodes_ = false;
  bool prints_counts_ = false;
};

template <typename Printer>
void write_in_blocks(const SortedContents& elements, const Printer& printer, Workers& workers,
                     const TextSink& write) {
  const std::uint64_t rows = elements.rows();
  std::uint64_t stride = Block<Printer>::most_rows;
  std::vector<Block<Printer>> blocks;
  for (std::uint64_t first = 0; first < rows;) {
    const std::size_t used = std::min<std::uint64_t>(workers.count(), (rows - first - 1) / stride + 1);
    while (blocks.size() < used) blocks.emplace_back(printer);
    workers.run(used, [&](std::size_t index) {
      const std::uint64_t from = first + index * stride;
      blocks[index].fill(elements, from, std::min(rows, from + stride));
    });
    stride = std::min(stride + stride / 16 + 1, Block<Printer>::most_rows);
    for (const Block<Printer>& block : std::span(blocks).first(used)) {
      block.write_to(write);
      const std::uint64_t written = block.next() - std::exchange(first, block.next());
      if (!block.is_full()) continue;
      // The later blocks may have begun past a gap, and are made again.
      stride = (written + 1) / 2;
      break;
    }
  }
}

}  // namespace retort::gamma

// Work goes in rounds. In each, one thread writes the blocks of the round before, and then joins the others,
// which fill the next ones.

#include "gamma/output/blocks.hpp"

#include <algorithm>
#include <atomic>
#include <span>
#include <string>
#include <vector>

namespace retort::gamma {
namespace {

constexpr std::uint64_t most_rows_in_block = 1 << 13;
/// Enough for the others to make up for the time that one thread spends writing.
constexpr std::size_t blocks_for_thread = 6;
/// More would only wait for the one that writes.
constexpr std::size_t most_threads = 8;

void write_block(const Block& block, const TextSink& write) {
  const std::string_view text(block.text.data(), block.used);
  std::string out;
  std::size_t done = 0;
  for (const auto& [begin, end, more] : block.repeats) {
    out += text.substr(done, end - done);
    done = end;
    for (std::uint64_t copy = 0; copy < more; ++copy) {
      if (out.size() >= Block::most_bytes) {
        write(out);
        out.clear();
      }
      out += text.substr(begin, end - begin);
    }
  }
  write(block.repeats.empty() ? text : out.append(text.substr(done)));
}

}  // namespace

void write_in_blocks(const SortedContents& elements, const RowStyle& style, Workers& workers,
                     const TextSink& write, Poller poller) {
  const std::uint64_t rows = elements.rows();
  const std::size_t threads =
      std::clamp<std::uint64_t>(rows / most_rows_in_block, 1, std::min(workers.count(), most_threads));
  std::vector<RowPrinter> printers(threads, RowPrinter(elements, style, poller));
  std::vector<Block> filling(threads == 1 ? 1 : threads * blocks_for_thread);
  std::vector<Block> filled(filling.size());
  std::size_t ready = 0;
  const auto write_ready = [&] {
    for (const Block& block : std::span(filled).first(ready)) write_block(block, write);
  };
  std::uint64_t stride = most_rows_in_block;
  for (std::uint64_t first = 0; first < rows;) {
    const std::size_t used = std::min<std::uint64_t>(filling.size(), (rows - first - 1) / stride + 1);
    std::atomic<std::size_t> next = 0;
    workers.run(threads, [&](std::size_t thread) {
      if (thread == 0) write_ready();
      for (std::size_t index = next++; index < used; index = next++) {
        const std::uint64_t from = first + index * stride;
        printers[thread].fill(filling[index], from, from + std::min(rows - from, stride));
        // The later blocks would begin past a gap.
        if (filling[index].is_full()) next = used;
      }
    });
    filled.swap(filling);
    stride = std::min(stride + stride / 16 + 1, most_rows_in_block);
    for (ready = 0; ready < used;) {
      const Block& block = filled[ready++];
      first += block.rows;
      if (!block.is_full()) continue;
      stride = (block.rows + 1) / 2;
      break;
    }
  }
  write_ready();
}

}  // namespace retort::gamma

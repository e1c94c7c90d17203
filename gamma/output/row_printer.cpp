#include "gamma/output/row_printer.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstring>

#include "gamma/output/digits.hpp"

namespace retort::gamma {
namespace {

/// Entries of a cache line each, so those in use still fit a core's second-level cache.
constexpr std::size_t most_cached_cells = 1 << 14;
/// Sorting has scattered the strings, and waiting for each in turn would take most of the time.
constexpr std::size_t rows_fetched_ahead = 16;

}  // namespace

RowPrinter::Short RowPrinter::Short::of(std::string_view text) {
  assert(text.size() <= most_bytes);
  Short copy{.size = static_cast<std::uint8_t>(text.size())};
  std::ranges::copy(text, copy.bytes.begin());
  return copy;
}

inline char* RowPrinter::Short::copy_to(char* out) const {
  constexpr std::size_t usual_bytes = 16;
  const std::size_t length = size;
  std::memcpy(out, bytes.data(), usual_bytes);
  if (length > usual_bytes)
    std::memcpy(out + usual_bytes, bytes.data() + usual_bytes, most_bytes - usual_bytes);
  return out + length;
}

void RowPrinter::fill(Block& block, std::uint64_t from, std::uint64_t to) {
  block_ = &block;
  block.used = block.rows = 0;
  block.repeats.clear();
  elements_.visit_stretches(from, to, [&](const Stretch& stretch) {
    print(stretch, from + block.rows == 0);
    return !block.is_full();
  });
}

void RowPrinter::print(const Stretch& stretch, bool is_first) {
  if (!stretch.columns.empty() && stretch.shape != shape_) cut_into_pieces(stretch.row(0, cells_));
  const bool has_pieces = !stretch.columns.empty() && !pieces_.empty() && !is_first;
  const bool with_counts = elements_.is_merged();
  if (has_pieces && !with_counts) {
    block_->rows += put_by_pieces(stretch.columns, stretch.first, stretch.first + stretch.rows);
    return;
  }
  const RowStyle::Count count = style_.count();
  for (std::size_t index = 0; index < stretch.rows && !block_->is_full(); ++index, ++block_->rows) {
    const Row row = stretch.row(index, cells_);
    const std::size_t begin = block_->used;
    if (with_counts && !count.is_last) put_count(row.count, count);
    if (has_pieces) {
      put_by_pieces(stretch.columns, stretch.first + index, stretch.first + index + 1);
    } else {
      put_row(row, is_first);
    }
    if (with_counts && count.is_last) put_count(row.count, count);
    if (!with_counts && row.count > 1) block_->repeats.push_back({begin, block_->used, row.count - 1});
  }
}

void RowPrinter::put_count(std::uint64_t copies, const RowStyle::Count& count) {
  put(count.before);
  char* const out = room(most_integer_bytes);
  block_->used += std::to_chars(out, out + most_integer_bytes, copies).ptr - out;
  put(count.after);
}

// A store through `out` may alias anything, so all that the loop reads is copied into locals.
std::size_t RowPrinter::put_by_pieces(std::span<const Term* const> columns, std::size_t begin,
                                      std::size_t end) {
  std::vector<Cached>& cache = caches_[shape_.is_variable() ? 1 : 0];
  const std::size_t width = columns.size();
  const Short* const pieces = pieces_.data();
  std::size_t row = begin;
  do {
    constexpr std::size_t bytes_between_checks = 1 << 12;
    char* out = room(bytes_between_checks);
    for (const char* limit = out + bytes_between_checks; row < end && out < limit; ++row) {
      for (std::size_t column = 0; column < width; ++column) {
        out = pieces[column].copy_to(out);
        const Term cell = columns[column][row];
        if (cell.is_small()) {
          out = write_integer(out, cell.as_small());
          continue;
        }
        if (cache.empty())
          cache.resize(std::bit_ceil(std::clamp<std::uint64_t>(elements_.rows(), 2, most_cached_cells)));
        // A cell has two places, so that two common ones seldom push each other out.
        std::size_t place = Term::mix(cell.word()) & (cache.size() - 1);
        if (cache[place].cell != cell && cache[place].cell != Term()) place ^= 1;
        Cached& entry = cache[place];
        if (entry.cell == cell) {
          out = entry.text.copy_to(out);
          continue;
        }
        const Term ahead = columns[column][std::min(row + rows_fetched_ahead, end - 1)];
        if (ahead.is_node()) __builtin_prefetch(&ahead.node());
        limit = out = put_uncached(out, cell, entry);
      }
      out = pieces[width].copy_to(out);
    }
    block_->used = out - block_->text.data();
  } while (row < end && !block_->is_full());
  return row - begin;
}

void RowPrinter::cut_into_pieces(const Row& row) {
  shape_ = row.shape;
  pieces_.clear();
  const std::vector<std::string> pieces = style_.pieces(row);
  assert(pieces.empty() || pieces.size() == row.cells.size() + 1);
  if (std::ranges::all_of(pieces, [](const std::string& piece) { return piece.size() <= Short::most_bytes; }))
    std::ranges::transform(pieces, std::back_inserter(pieces_), Short::of);
}

/// This may move the text.
char* RowPrinter::put_uncached(char* out, Term cell, Cached& entry) {
  block_->used = out - block_->text.data();
  scratch_.clear();
  style_.append_cell(scratch_, cell, shape_.is_variable(), poller_);
  if (scratch_.size() <= Short::most_bytes) entry = {cell, Short::of(scratch_)};
  put(scratch_);
  return block_->text.data() + block_->used;
}

void RowPrinter::put_row(const Row& row, bool is_first) {
  scratch_.clear();
  style_.append_row(scratch_, row, is_first, poller_);
  put(scratch_);
}

void RowPrinter::put(std::string_view text) {
  std::ranges::copy(text, room(text.size()));
  block_->used += text.size();
}

char* RowPrinter::room(std::size_t bytes) {
  const std::size_t needed = block_->used + bytes + 2 * pieces_.size() * Short::most_bytes;
  if (needed > block_->text.size()) {
    Buffer<char> larger(needed + needed / 2);
    std::copy_n(block_->text.data(), block_->used, larger.data());
    block_->text.swap(larger);
  }
  return block_->text.data() + block_->used;
}

}  // namespace retort::gamma

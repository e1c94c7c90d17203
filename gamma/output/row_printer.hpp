// The hot loop of printing. The rows of a table differ only in their cells, so the text around those is made
// once, and the text of a cell that is no small integer is cached.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "engine/tables/sorted.hpp"

namespace retort::gamma {

/// How a format spells elements. All threads share one.
class RowStyle {
 public:
  virtual ~RowStyle() = default;

  /// The text before, between and after the cells of rows like this one; none if they must go through
  /// `append_row`. A small integer in a cell is always plain decimal.
  virtual std::vector<std::string> pieces(const Row& row) const = 0;
  /// `is_whole` says that the cell is all of its element.
  virtual void append_cell(std::string& out, Term cell, bool is_whole, Poller& poller) const = 0;
  virtual void append_row(std::string& out, const Row& row, bool is_first, Poller& poller) const = 0;

  /// Around the count, where the elements are merged. It stands after the row if `is_last`, else before it.
  struct Count {
    std::string_view before;
    std::string_view after;
    bool is_last = false;
  };
  virtual Count count() const = 0;
};

/// The text of some rows.
struct alignas(128) Block {
  /// An element with several copies is printed once, and its text is repeated as it is written.
  struct Repeat {
    std::size_t begin;
    std::size_t end;
    std::uint64_t more;
  };

  static constexpr std::size_t most_bytes = 1 << 20;
  bool is_full() const { return used >= most_bytes; }

  Buffer<char> text;
  std::size_t used = 0;
  std::vector<Repeat> repeats;
  std::uint64_t rows = 0;
};

/// One to a thread.
class alignas(128) RowPrinter {
 public:
  RowPrinter(const SortedContents& elements, const RowStyle& style, Poller poller)
      : elements_(elements), style_(style), poller_(poller) {}

  /// Ends early if the block becomes full.
  void fill(Block& block, std::uint64_t from, std::uint64_t to);

 private:
  /// Text that is copied with a few instructions, whatever its length.
  struct Short {
    static constexpr std::size_t most_bytes = 55;

    static Short of(std::string_view text);
    char* copy_to(char* out) const;

    std::array<char, most_bytes> bytes{};
    std::uint8_t size = 0;
  };
  /// No small integer is cached, so a new entry stands for nothing.
  struct alignas(64) Cached {
    Term cell;
    Short text;
  };

  void print(const Stretch& stretch, bool is_first);
  void put_count(std::uint64_t copies, const RowStyle::Count& count);
  /// Gives the number of rows that the block had room for, which is at least one.
  std::size_t put_by_pieces(std::span<const Term* const> columns, std::size_t begin, std::size_t end);
  void cut_into_pieces(const Row& row);
  char* put_uncached(char* out, Term cell, Cached& entry);
  void put_row(const Row& row, bool is_first);
  void put(std::string_view text);
  /// Leaves room for that many more bytes, and for one row of short pieces and cells.
  char* room(std::size_t bytes);

  const SortedContents& elements_;
  const RowStyle& style_;
  Poller poller_;
  Block* block_ = nullptr;
  Term shape_;  // At first a number, which no row with cells has.
  std::vector<Short> pieces_;
  std::array<std::vector<Cached>, 2> caches_;  // For parts of elements, and for whole ones.
  std::vector<Term> cells_;
  std::string scratch_;
};

}  // namespace retort::gamma

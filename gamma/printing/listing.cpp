#include "gamma/printing/listing.hpp"

#include <algorithm>
#include <charconv>
#include <string>
#include <utility>
#include <vector>

#include "engine/program/printer.hpp"
#include "engine/terms/walk.hpp"

namespace retort::gamma {
namespace {

constexpr std::size_t block_rows = 1 << 15;
constexpr std::size_t block_bytes = 1 << 20;

/// Printed terms hold no control character, so only these two need an escape.
void append_escaped(std::string& out, std::string_view text) {
  for (const char c : text) {
    if (c == '"' || c == '\\') out += '\\';
    out += c;
  }
}

/// The text of a block of rows. Each is printed from the text of its shape and its cells, so none is
/// interned.
/// Threads fill neighbouring blocks, which must not share a cache line.
class alignas(128) Block {
 public:
  Block(const Program& program, Listing listing)
      : program_(program),
        is_json_(listing == Listing::json),
        before_(listing == Listing::json     ? ",\""
                : listing == Listing::commas ? ", "
                                             : ""),
        after_(listing == Listing::json    ? "\""
               : listing == Listing::lines ? "\n"
                                           : "") {}

  void print(const SortedContents& elements, std::uint64_t from, std::uint64_t to) {
    used_ = 0;
    repeats_.clear();
    elements.visit(from, to, [&](const Row& row) {
      const std::size_t begin = used_;
      add(row);
      if (row.count > 1) repeats_.push_back({begin, used_, row.count - 1});
    });
  }

  void write_to(const std::function<void(std::string_view)>& write) const {
    const std::string_view text(text_.data(), used_);
    std::string out;
    std::size_t done = 0;
    for (const auto& [begin, end, more] : repeats_) {
      out += text.substr(done, end - done);
      done = end;
      for (std::uint64_t copy = 0; copy < more; ++copy) {
        out += text.substr(begin, end - begin);
        if (out.size() < block_bytes) continue;
        write(out);
        out.clear();
      }
    }
    write(out);
    write(text.substr(done));
  }

 private:
  struct Repeat {
    std::size_t begin;
    std::size_t end;
    std::uint64_t more;
  };

  void add(const Row& row) {
    if (!row.cells.empty() && (row.shape != shape_ || !has_shape_)) cut_into_pieces(row);
    if (row.cells.empty() || pieces_.empty()) {
      put(before_);
      put(row.cells.empty() ? row.shape : row.term(program_.terms));
      put(after_);
      return;
    }
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      put(pieces_[i]);
      put(row.cells[i]);
    }
    put(pieces_.back());
  }

  /// The text around the cells. There is none if a cell is a list's tail, which prints as part of the list.
  void cut_into_pieces(const Row& row) {
    shape_ = row.shape;
    has_shape_ = true;
    pieces_.clear();
    bool has_open_list = false;
    visit(shape_, [&](Term part) {
      has_open_list |= part.has_head(builtin::cons) && part[1].is_variable();
      return !part.is_ground();
    });
    if (has_open_list) return;
    pieces_.emplace_back(before_);
    for (const char c : retort::print(program_, shape_, std::vector<std::string>(row.cells.size(), "\n"))) {
      if (c == '\n') {
        pieces_.emplace_back();
      } else if (is_json_) {
        append_escaped(pieces_.back(), {&c, 1});
      } else {
        pieces_.back() += c;
      }
    }
    pieces_.back() += after_;
  }

  char* room(std::size_t bytes) {
    if (used_ + bytes > text_.size()) text_.resize(2 * (used_ + bytes));
    return text_.data() + used_;
  }

  void put(std::string_view piece) {
    char* place = room(piece.size());
    for (const char c : piece) *place++ = c;
    used_ += piece.size();
  }

  void put(Term value) {
    constexpr std::size_t longest_small = 20;
    if (value.is_small()) {
      char* place = room(longest_small);
      used_ += std::to_chars(place, place + longest_small, value.as_small()).ptr - place;
      return;
    }
    printed_.clear();
    print_to(printed_, program_, value);
    if (!is_json_) return put(printed_);
    escaped_.clear();
    append_escaped(escaped_, printed_);
    put(escaped_);
  }

  const Program& program_;
  bool is_json_;
  std::string_view before_;
  std::string_view after_;
  Term shape_;
  bool has_shape_ = false;
  std::vector<std::string> pieces_;
  std::string text_;
  std::size_t used_ = 0;
  std::vector<Repeat> repeats_;
  std::string printed_;
  std::string escaped_;
};

}  // namespace

void list_elements(const Program& program, const SortedContents& elements, Listing listing, Workers& workers,
                   const std::function<void(std::string_view)>& write) {
  // Every element is printed after a separator, which the first must lose.
  std::size_t unwanted = listing == Listing::json ? 1 : listing == Listing::commas ? 2 : 0;
  const auto write_some = [&](std::string_view text) {
    if (!text.empty()) write(text.substr(std::exchange(unwanted, 0)));
  };
  const std::uint64_t rows = elements.rows();
  std::vector<Block> blocks(std::min<std::uint64_t>(workers.count(), rows / block_rows + 1),
                            Block(program, listing));
  for (std::uint64_t first = 0; first < rows; first += blocks.size() * block_rows) {
    workers.run(blocks.size(), [&](std::size_t block) {
      const std::uint64_t from = std::min(rows, first + block * block_rows);
      blocks[block].print(elements, from, std::min(rows, from + block_rows));
    });
    for (const Block& block : blocks) block.write_to(write_some);
  }
}

Contents some_of(Contents contents, std::uint64_t most) {
  const auto allow = [&](std::uint64_t wanted) {
    const std::uint64_t given = std::min(wanted, most);
    most -= given;
    return given;
  };
  for (Counted& copies : contents.counted) copies.count = allow(copies.count);
  std::erase_if(contents.counted, [](const Counted& copies) { return copies.count == 0; });
  for (Table& table : contents.tables) {
    const std::uint64_t rows = allow(table.rows());
    for (Table::Column& column : table.columns) column.resize(rows);
  }
  for (Range& range : contents.ranges)
    range.last = range.first + static_cast<std::int64_t>(allow(range.rows())) - 1;
  return contents;
}

}  // namespace retort::gamma

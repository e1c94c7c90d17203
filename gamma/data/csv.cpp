#include "gamma/data/csv.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <utility>

#include "engine/program/printer.hpp"
#include "engine/terms/walk.hpp"
#include "gamma/data/spelling.hpp"

namespace retort::data {
namespace {

constexpr std::uint64_t rows_in_block = 1 << 15;
constexpr std::uint64_t rows_in_batch = 64;
constexpr std::size_t bytes_in_write = 1 << 20;

/// The element, with variables for the row's cells.
Term outline_of(const Row& row) {
  return row.shape.is_variable() ? row.cells.front() : row.shape;
}

/// Lists, multisets and sets stay whole.
bool has_fields(const Program& program, Term element) {
  return !element.arguments().empty() &&
         (builtin::is_tuple(element.symbol()) || program[element.symbol()].origin != Origin::builtin);
}

bool has_several_constructors(const Program& program, const SortedContents& elements) {
  // They are sorted by constructor, so the two ends tell.
  std::vector<std::optional<Symbol>> ends;
  for (const std::uint64_t end : {std::uint64_t{0}, elements.rows() - 1}) {
    elements.visit(end, end + 1, [&](const Row& row) {
      const Term element = outline_of(row);
      ends.push_back(has_fields(program, element) ? std::optional(element.symbol()) : std::nullopt);
    });
  }
  if (ends.front() != ends.back()) return true;
  if (ends.front()) return false;
  bool found = false;
  elements.visit([&](const Row& row) { found = found || has_fields(program, outline_of(row)); });
  return found;
}

/// Sorting has scattered the strings, and waiting for each in turn would take most of the time.
void prefetch_cells(const Row& row) {
  for (const Term cell : row.cells)
    if (cell.is_node()) __builtin_prefetch(&cell.node());
}

/// The text of some rows. An element with many copies is spelled once, and repeated as it is written.
class alignas(64) Block {
 public:
  Block(const Program& program, bool with_names) : program_(&program), with_names_(with_names) {}

  void fill(const SortedContents& elements, std::uint64_t from, std::uint64_t to) {
    text_.clear();
    repeats_.clear();
    in_first_row_ = from == 0;
    while (from < to) {
      const std::uint64_t end = std::min(to, from + rows_in_batch);
      if (met_node_) elements.visit(from, end, prefetch_cells);
      elements.visit(from, end, [this](const Row& row) { add_row(row); });
      from = end;
    }
  }

  void drain(const std::function<void(std::string_view)>& write) const {
    const std::string_view text = text_;
    std::string copies;
    std::size_t written = 0;
    for (const Repeat& repeat : repeats_) {
      copies += text.substr(written, repeat.begin - written);
      for (std::uint64_t i = 0; i < repeat.count; ++i) {
        copies += text.substr(repeat.begin, repeat.end - repeat.begin);
        if (copies.size() < bytes_in_write) continue;
        write(copies);
        copies.clear();
      }
      written = repeat.end;
    }
    write(copies);
    write(text.substr(written));
  }

 private:
  struct Repeat {
    std::size_t begin;
    std::size_t end;
    std::uint64_t count;
  };

  void add_row(const Row& row) {
    const std::size_t begin = text_.size();
    const Term element = outline_of(row);
    if (!has_fields(*program_, element)) {
      add_cell(element, row);
    } else {
      if (with_names_ && !builtin::is_tuple(element.symbol()))
        text_.append((*program_)[element.symbol()].name) += ',';
      for (const Term field : element.arguments()) add_cell(field, row);
    }
    text_.back() = '\n';
    if (row.count != 1) repeats_.push_back({begin, text_.size(), row.count});
    in_first_row_ = false;
  }

  void add_cell(Term cell, const Row& row) {
    if (cell.is_variable()) cell = row.cells[cell.variable_index()];
    if (cell.is_small()) return add_number(cell.as_small());
    if (cell.is_real()) return add_number(cell.as_real());
    met_node_ = true;
    if (cell.is_big()) {
      print_to(text_, *program_, cell);
    } else if (cell.is_string()) {
      append_string(text_, cell.as_string(), in_first_row_);
    } else {
      append_string(text_, print(*program_, substitute(program_->terms, cell, row.cells)), in_first_row_);
    }
    text_ += ',';
  }

  template <typename Number>
  void add_number(Number number) {
    std::array<char, 32> digits;
    char* end = std::to_chars(digits.begin(), digits.end(), number).ptr;
    // A float must not read back as an integer.
    if (std::is_floating_point_v<Number> && std::all_of(digits.begin() + 1, end, is_digit))
      end = std::copy_n(".0", 2, end);
    *end++ = ',';
    text_.append(digits.data(), end - digits.data());
  }

  const Program* program_;
  bool with_names_;
  bool in_first_row_ = false;
  bool met_node_ = false;
  std::string text_;
  std::vector<Repeat> repeats_;
};

}  // namespace

void write_csv(const Program& program, const SortedContents& elements, Workers& workers,
               const std::function<void(std::string_view)>& write) {
  const std::uint64_t rows = elements.rows();
  if (rows == 0) return;
  std::vector<Block> blocks(2 * workers.count(), Block(program, has_several_constructors(program, elements)));
  for (std::uint64_t first = 0; first < rows; first += blocks.size() * rows_in_block) {
    const std::size_t used = std::min<std::uint64_t>(blocks.size(), (rows - first - 1) / rows_in_block + 1);
    workers.run(used, [&](std::size_t index) {
      const std::uint64_t from = first + index * rows_in_block;
      blocks[index].fill(elements, from, std::min(rows, from + rows_in_block));
    });
    for (const Block& block : std::span(blocks).first(used)) block.drain(write);
  }
}

}  // namespace retort::data

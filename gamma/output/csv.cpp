#include "gamma/output/csv.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

#include "engine/language/program/printer.hpp"
#include "engine/language/terms/walk.hpp"
#include "engine/tables/reading/spelling.hpp"

namespace retort::gamma {
namespace {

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
  const auto outline_at = [&](std::uint64_t position) {
    Term element;
    elements.visit(position, position + 1, [&](const Row& row) { element = outline_of(row); });
    return element;
  };
  const auto constructor_at = [&](std::uint64_t position) {
    const Term element = outline_at(position);
    return has_fields(program, element) ? std::optional(element.symbol()) : std::nullopt;
  };
  // They are sorted by constructor, so the two ends tell, unless neither has fields.
  const std::optional<Symbol> first = constructor_at(0);
  if (first != constructor_at(elements.rows() - 1)) return true;
  bool found = false;
  // Literals come first, and there may be a billion of them.
  for (std::uint64_t row = elements.rows(); !first && !found && row-- > 0 && !outline_at(row).is_literal();)
    found = constructor_at(row).has_value();
  return found;
}

class CsvPrinter {
 public:
  CsvPrinter(const Program& program, bool with_names, bool with_counts)
      : program_(&program), with_names_(with_names), with_counts_(with_counts) {}

  void clear() { text_.clear(); }
  std::string_view text() const { return text_; }

  void add(const Row& row, bool is_first) {
    in_first_row_ = is_first;
    if (with_counts_) add_number(row.count);
    const Term element = outline_of(row);
    if (!has_fields(*program_, element)) {
      add_cell(element, row);
    } else {
      if (with_names_ && !builtin::is_tuple(element.symbol()))
        text_.append((*program_)[element.symbol()].name) += ',';
      for (const Term field : element.arguments()) add_cell(field, row);
    }
    text_.back() = '\n';
  }

 private:
  void add_cell(Term cell, const Row& row) {
    if (cell.is_variable()) cell = row.cells[cell.variable_index()];
    if (cell.is_small()) return add_number(cell.as_small());
    if (cell.is_real()) return add_number(cell.as_real());
    if (cell.is_big()) {
      print_to(text_, *program_, cell);
    } else if (cell.is_string()) {
      tables::append_string(text_, cell.as_string(), in_first_row_);
    } else {
      tables::append_string(text_, print(*program_, substitute(program_->terms, cell, row.cells)),
                            in_first_row_);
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
  bool with_counts_;
  bool in_first_row_ = false;
  std::string text_;
};

}  // namespace

void write_csv(const Program& program, const SortedContents& elements, Workers& workers,
               const gamma::TextSink& write) {
  if (elements.rows() == 0) return;
  gamma::write_in_blocks(
      elements, CsvPrinter(program, has_several_constructors(program, elements), elements.is_merged()),
      workers, write);
}

}  // namespace retort::gamma

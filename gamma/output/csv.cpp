#include "gamma/output/csv.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/language/terms/walk.hpp"
#include "engine/tables/reading/spelling.hpp"

namespace retort::gamma {
namespace {

/// The element, with variables for the row's cells.
Term outline_of(const Row& row) {
  return row.shape.is_variable() ? row.cells.front() : row.shape;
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

void append_real(std::string& out, double real) {
  std::array<char, 32> digits;
  char* const end = std::to_chars(digits.begin(), digits.end(), real).ptr;
  out.append(digits.data(), end);
  // A float must not read back as an integer.
  if (std::all_of(digits.begin() + 1, end, is_digit)) out += ".0";
}

class CsvStyle final : public RowStyle {
 public:
  CsvStyle(const Program& program, bool with_names) : program_(program), with_names_(with_names) {}

  /// There are none unless each field is a cell.
  std::vector<std::string> pieces(const Row& row) const override {
    if (row.shape.is_variable()) return {"", "\n"};
    if (!has_fields(program_, row.shape) || !std::ranges::all_of(row.shape.arguments(), &Term::is_variable))
      return {};
    if (with_names_ && builtin::is_tuple(row.shape.symbol()) && row.cells.front().is_string()) return {};
    std::vector<std::string> all(row.cells.size() + 1, ",");
    all.front() = start_of(row.shape);
    all.back() = "\n";
    return all;
  }

  void append_cell(std::string& out, Term cell, bool is_whole, Poller& /*poller*/) const override {
    is_whole ? append_element(out, {cell}, false) : append_field(out, cell, {}, false);
  }

  void append_row(std::string& out, const Row& row, bool is_first, Poller& /*poller*/) const override {
    append_element(out, row, is_first);
    out += '\n';
  }

  Count count() const override { return {"", ","}; }

 private:
  std::string start_of(Term element) const {
    return with_names_ && !builtin::is_tuple(element.symbol()) ? program_[element.symbol()].name + ',' : "";
  }

  void append_element(std::string& out, const Row& row, bool is_first) const {
    const Term element = outline_of(row);
    const bool is_whole = !has_fields(program_, element);
    if (!is_whole) out += start_of(element);
    bool starts_line = with_names_ && (is_whole || builtin::is_tuple(element.symbol()));
    for (Term field : is_whole ? std::span(&element, 1) : element.arguments()) {
      if (field.is_variable()) field = row.cells[field.variable_index()];
      const std::size_t start = out.size();
      append_field(out, field, row.cells, is_first);
      // Quotes tell a string from the name of a constructor.
      if (std::exchange(starts_line, false) && field.is_string() &&
          tables::is_constructor_name(std::string_view(out).substr(start)))
        out.insert(start, 1, '"') += '"';
      out += ',';
    }
    out.pop_back();
  }

  void append_field(std::string& out, Term field, std::span<const Term> cells, bool in_first_row) const {
    if (field.is_real()) return append_real(out, field.as_real());
    if (field.is_integer()) return print_to(out, program_, field);
    if (field.is_string()) return tables::append_string(out, field.as_string(), in_first_row);
    tables::append_string(out, print(program_, substitute(program_.terms, field, cells)), in_first_row);
  }

  const Program& program_;
  bool with_names_;
};

std::string header_line(const Program& program, const SortedContents& elements, bool with_names,
                        const FieldNames& known) {
  std::size_t width = 0;
  std::string constructor;
  const auto note = [&](const Row& row) {
    const Term element = outline_of(row);
    const bool is_whole = !has_fields(program, element);
    width = std::max(width, is_whole ? 1 : element.arguments().size());
    if (!with_names && !is_whole) constructor = program[element.symbol()].name;
  };
  std::vector<Term> cells;
  elements.visit_stretches(0, with_names ? elements.rows() : 1, [&](const Stretch& stretch) {
    for (std::size_t row = 0; row < (stretch.shape.is_variable() ? stretch.rows : 1); ++row)
      note(stretch.row(row, cells));
    return true;
  });
  const auto given = known.find(known.contains(constructor) ? constructor : "");
  std::vector<std::string> names = given != known.end() ? given->second : std::vector<std::string>();
  if (width > 0 && names.size() > width)
    refuse({}, fmt::format("the header has {}, but the result has {}", counted(names.size(), "name"),
                           counted(width, "column")));
  if (names.empty() && width == 0) return {};
  while (names.size() < width)
    names.push_back(width == 1 ? "value" : fmt::format("column{}", names.size() + 1));
  std::string line = std::string(elements.is_merged() ? "count," : "") + (with_names ? "constructor," : "");
  for (const std::string& name : names) {
    tables::append_string(line, name, false);
    line += ',';
  }
  line.back() = '\n';
  return line;
}

}  // namespace

bool has_fields(const Program& program, Term element) {
  return !element.arguments().empty() &&
         (builtin::is_tuple(element.symbol()) || program[element.symbol()].origin != Origin::builtin);
}

void write_csv(const Program& program, const SortedContents& elements, Workers& workers,
               const TextSink& write, const FieldNames* header) {
  const bool with_names = elements.rows() > 0 && has_several_constructors(program, elements);
  if (header != nullptr) write(header_line(program, elements, with_names, *header));
  write_in_blocks(elements, CsvStyle(program, with_names), workers, write);
}

}  // namespace retort::gamma

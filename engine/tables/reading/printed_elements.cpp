#include "engine/tables/reading/printed_elements.hpp"

#include <fmt/format.h>

#include "engine/tables/reading/spelling.hpp"

namespace retort::tables {
namespace {

/// The bytes of `500 of ` at the start of the line, or 0.
std::size_t length_of_count(std::string_view line) {
  const std::size_t digits = std::ranges::find_if_not(line, is_digit) - line.begin();
  return digits > 0 && line.substr(digits).starts_with(" of ") ? digits + 4 : 0;
}

std::optional<std::string> form_in(std::string_view line) {
  try {
    std::string form;
    append_form(form, line.substr(length_of_count(line)));
    return form;
  } catch (const Fault&) {
    return std::nullopt;
  }
}

}  // namespace

void ElementCutter::add(std::string_view element, std::uint64_t copies) {
  TermText reader(element);
  const std::string_view name = reader.take_name();
  if (!name.empty() && reader.next() != '(') {
    reader.expect_end();
    return groups_.add_constant(name, copies);
  }
  groups_.begin_row(name);
  const bool has_fields = reader.take('(') && (!name.empty() || reader.next() != ')');
  if (!has_fields) reader = TermText(element);
  std::size_t fields = 0;
  do {
    if (++fields > builtin::widest_tuple)
      throw Fault{0, fmt::format("this has more than {} fields", builtin::widest_tuple)};
    add_field(reader, element);
  } while (has_fields && reader.take(','));
  if (has_fields) reader.expect(')');
  reader.expect_end();
  groups_.end_row(copies);
}

void ElementCutter::add_field(TermText& reader, std::string_view element) {
  if (reader.starts_number()) {
    const TermText::Number number = reader.take_number();
    return groups_.add_cell(number.type, number.text);
  }
  cell_.clear();
  scratch_.clear();
  if (reader.next() == '"') {
    reader.take_string(scratch_);
    append_string(cell_, scratch_, false);
    return groups_.add_cell(CellType::string, cell_);
  }
  const std::size_t start = reader.at();
  reader.take_form(scratch_);
  append_string(cell_, element.substr(start, reader.at() - start), false);
  groups_.add_cell(CellType::term, cell_, scratch_);
}

std::vector<RowGroup> read_text_result(const Source& source, Context& context) {
  const std::string_view text = source.text;
  const auto next_line = [&](std::size_t at) { return std::min(text.find('\n', at), text.size() - 1) + 1; };
  const auto read = [&](std::size_t at, std::size_t end, RowGroups& groups) {
    for (ElementCutter cutter(groups); at < end;) {
      std::string_view line = text.substr(at, text.find('\n', at) - at);
      at = std::min(at + line.size() + 1, text.size());
      line = trim(line);
      if (line.empty() || line.starts_with('#')) continue;
      const std::size_t start = line.data() - text.data();
      const std::size_t skipped = length_of_count(line);
      const std::uint64_t copies = skipped > 0 ? count_in(line.substr(0, skipped - 4), start) : 1;
      try {
        cutter.add(line.substr(skipped), copies);
      } catch (Fault& fault) {
        fault.offset += start + skipped;
        throw;
      }
    }
    return at;
  };
  return group_rows(source, 0, {next_line, read}, context).groups;
}

bool is_printed_element(std::string_view line) {
  return form_in(line).has_value();
}

bool looks_like_text_result(std::string_view line) {
  if (length_of_count(line) > 0) return is_printed_element(line);
  const std::optional<std::string> form = line.ends_with(')') ? form_in(line) : std::nullopt;
  // `Paris(France)` may well be a cell.
  return form && (form->find_first_of(",\"[{") != std::string::npos || form->find("0)") != std::string::npos);
}

}  // namespace retort::tables

// Reads back the elements that `retort gamma` prints, as text or in JSON.
#pragma once

#include <string>
#include <vector>

#include "engine/tables/reading/row_groups.hpp"
#include "engine/tables/reading/term_text.hpp"

namespace retort::tables {

/// Cuts elements into their fields. A mistake throws `Fault`, with an offset in the element's text.
class ElementCutter {
 public:
  explicit ElementCutter(RowGroups& groups) : groups_(groups) {}

  void add(std::string_view element, std::uint64_t copies);

 private:
  void add_field(TermText& reader, std::string_view element);

  RowGroups& groups_;
  std::string cell_;
  std::string scratch_;
};

/// One element a line, perhaps after its count, as in `500 of CO2`.
std::vector<RowGroup> read_text_result(const Source& source, Context& context);
/// Whether the line is such a one.
bool is_printed_element(std::string_view line);
/// Whether it is also unlike a row of a table.
bool looks_like_text_result(std::string_view line);

}  // namespace retort::tables

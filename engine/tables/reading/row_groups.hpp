// Sorts the rows of a file that holds elements of several kinds into one table for each kind. The tables are
// CSV, so that one reader makes all terms.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/base/context.hpp"
#include "engine/tables/reading/options.hpp"

namespace retort::tables {

struct RowGroup {
  std::string constructor;  ///< Empty for tuples and values.
  std::vector<CellType> types;
  std::string csv;
  std::size_t rows = 0;
  std::vector<std::uint64_t> counts;  ///< Of the first rows. The others have one copy.
};

/// In the order of their first rows. One to a thread.
class alignas(128) RowGroups {
 public:
  void begin_row(std::string_view constructor);
  /// The cell is spelled as in CSV. Under no constructor, a term's form is part of the row's kind.
  void add_cell(CellType type, std::string_view cell, std::string_view form = {});
  void end_row(std::uint64_t copies);
  /// A constructor with no fields.
  void add_constant(std::string_view name, std::uint64_t copies);

  /// Adds rows that came later in the file.
  void absorb(RowGroups later);
  std::vector<RowGroup> take() && { return std::move(groups_); }

 private:
  RowGroup& group_of_kind();

  std::vector<RowGroup> groups_;
  std::vector<std::string> kinds_;
  absl::flat_hash_map<std::string, std::size_t> places_;
  std::size_t last_ = 0;
  // Of the row that was begun. Its kind is the constructor, and a mark for the type of each cell.
  std::string kind_;
  std::string row_;
  bool has_constructor_ = false;
};

struct RowReader {
  /// A guess at where a row starts, at or after the offset.
  std::function<std::size_t(std::size_t offset)> next_start;
  /// Reads the rows that start from `begin` up to `end`, and gives where the next starts. Throws `Fault`.
  std::function<std::size_t(std::size_t begin, std::size_t end, RowGroups&)> read;
};

struct GroupedRows {
  std::vector<RowGroup> groups;
  std::size_t end;
};

/// Reads from `begin` on all threads, until the text ends or the reader stops short of the end it was given.
GroupedRows group_rows(const Source& source, std::size_t begin, const RowReader& reader, Context& context);

}  // namespace retort::tables

// The tables of `tables` and `--input`: read, stood in for while the program is typed, and made elements.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/language/program/program.hpp"
#include "engine/tables/reading/input.hpp"
#include "gamma/input/description.hpp"
#include "gamma/translation/table_requests.hpp"

namespace retort::gamma {

class Inputs {
 public:
  /// Tables that make the same kind of element, under the same names in another order, get the order of the
  /// first.
  Inputs(std::span<const TableRequest> requests, Context& context);

  /// Bit `i` stands for the `i`th column of whole numbers, counting through all the tables.
  using Columns = std::uint32_t;
  /// The sets of such columns that are worth trying as Float, from the empty one up.
  std::vector<Columns> widenings() const;

  /// One element like those of each table that has rows.
  std::vector<Listed> samples(Columns as_floats) const;
  /// A table for each of the samples. Warns of like tables whose types still differ.
  std::vector<Table> take(Columns as_floats, const Program& program, Context& context);

 private:
  struct File {
    tables::Input table;
    std::string constructor;
    Span span;  // Of the request.
    std::string name;
  };

  /// The header of the first table with this constructor that has one.
  std::vector<std::string> first_header(const std::string& constructor) const;
  void align_with_earlier(File& file, Context& context) const;

  std::vector<File> files_;
  std::vector<std::pair<std::size_t, std::size_t>> whole_columns_;  // A file, and a column of it.
};

}  // namespace retort::gamma

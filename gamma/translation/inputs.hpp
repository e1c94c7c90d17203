// The tables of `tables` and `--input`: read, stood in for while the program is typed, and made elements.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "engine/tables/reading/data_file.hpp"
#include "gamma/input/description.hpp"
#include "gamma/translation/table_requests.hpp"

namespace retort::gamma {

class Inputs {
 public:
  /// Tables that make the same kind of element are matched by their headers. `constructors` are those that
  /// the program mentions.
  Inputs(std::span<const TableRequest> requests, const NameSet& constructors, Context& context);

  bool is_empty() const { return files_.empty(); }

  /// Another way to read the data than as it was detected. Bit `i` stands for the `i`th column in doubt.
  struct Reading {
    std::uint32_t as_floats = 0;  ///< Columns of whole numbers.
    std::uint32_t as_terms = 0;   ///< Columns of strings that spell terms.
  };
  /// The readings with columns as Float that are worth trying, from the one with none up.
  std::vector<Reading> widenings() const;
  /// Those with columns as terms. Finding them takes a look at every string.
  std::vector<Reading> readings_with_terms(Context& context);

  /// One element like those of each table.
  std::vector<Listed> samples(Reading reading, Context& context) const;

  struct Rows {
    Table table;
    std::vector<std::uint64_t> counts;  ///< Empty if all are 1.
  };
  /// Those of each sample. Warns of like tables whose types still differ.
  std::vector<Rows> take(Reading reading, const Program& program, Context& context);

  /// The first header of each constructor that has one.
  std::map<std::string, std::vector<std::string>> headers() const;

 private:
  struct File {
    tables::Input table;
    std::string constructor;
    Span span;  // Of the request.
    std::string name;
  };
  struct Place {
    std::size_t file;
    std::size_t column;
  };

  void read(const TableRequest& request, const NameSet& constructors, Context& context);
  std::vector<std::string> first_header(const std::string& constructor) const;
  void narrow_earlier(const File& file, Context& context);
  void align_with_earlier(File& file, Context& context) const;

  std::vector<File> files_;
  std::vector<Place> whole_columns_;
  std::vector<Place> spelling_columns_;
};

}  // namespace retort::gamma

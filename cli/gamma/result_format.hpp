// What `--format`, `--counts`, `--write-header` and `--column-names` say of a result's text.
#pragma once

#include <optional>

#include "cli/options/arguments.hpp"
#include "gamma/output/csv.hpp"
#include "gamma/output/listing.hpp"

namespace retort::cli {

struct ResultFormat {
  /// Refuses options that contradict each other.
  explicit ResultFormat(const Arguments& arguments);

  /// Checks the names that were given against the program, and takes the others from the tables that were
  /// read.
  void name_fields(const Program& program, const gamma::FieldNames& from_tables);
  /// Sorts and prints. The listing serves where the format is not CSV.
  void write(const Program& program, Contents multiset, gamma::Listing listing, Workers& workers,
             const Poller& poller, const gamma::TextSink& sink) const;

  bool is_csv;
  bool with_counts;
  std::optional<gamma::FieldNames> header;
};

}  // namespace retort::cli

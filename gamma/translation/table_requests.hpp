// Which tables a run reads, and how: those under the program's key `tables`, and those of `--input`.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/base/yaml/yaml.hpp"
#include "engine/tables/reading/input.hpp"

namespace retort::gamma {

struct TableRequest {
  std::string constructor;  ///< Empty for tuples and values, and for rows that name their own.
  std::string path;
  Span span;  ///< Of the request, in the program or on the command line.
  tables::InputOptions options;
  bool is_in_program = false;
  /// Its stated types are for several tables, and so follow the names in the first one's header.
  bool shares_types = false;
};

struct TableRequests {
  std::vector<TableRequest> tables;
  bool replaces_multiset = false;
};

/// What the command line says of tables.
struct TableOverrides {
  std::span<const std::string> inputs;  ///< Each is `FILE` or `Name=FILE`.
  const tables::InputOptions& shared;
  std::span<const tables::InputOptions> own;  ///< Empty, or one for each input, which comes before `shared`.
};

/// An input that names a constructor under `tables` takes the place of that table. Any other takes the place
/// of the multiset.
TableRequests table_requests(const yaml::Node& root, const TableOverrides& overrides, Context& context);

}  // namespace retort::gamma

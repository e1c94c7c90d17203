// The way in for GAMMA's data: tells a table from a result of Retort's own, which may hold several kinds of
// element.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "engine/tables/reading/input.hpp"

namespace retort::tables {

/// Rows of one kind.
struct NamedInput {
  std::string constructor;  ///< Empty for tuples and values.
  Input table;
};

struct DataRequest {
  std::string constructor;  ///< For the rows. Of a result that has this one among others, it alone is taken.
  const InputOptions& options;
  const std::set<std::string>& known_constructors;  ///< Those that the program mentions.
};

/// A file that can be read as one table is. Only one that cannot is tried as rows that name their
/// constructors, unless the options say that it is such. Each of the tables has rows.
std::vector<NamedInput> read_data(std::string name, std::string bytes, const DataRequest& request,
                                  Context& context);

}  // namespace retort::tables

// `--format csv`: a result as a table that `--input` reads back, and that a spreadsheet opens safely.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/language/program/program.hpp"
#include "gamma/output/blocks.hpp"

namespace retort::gamma {

/// What a header calls the fields of each constructor. The empty name serves any other element.
using FieldNames = std::map<std::string, std::vector<std::string>>;

/// One line for each element. A tuple or a constructor gives a cell for each field; where the elements have
/// several constructors, the name comes first, and before that the count of merged elements. With `header`,
/// the first line names the columns, and numbers those that have no name.
void write_csv(const Program& program, const SortedContents& elements, Workers& workers,
               const TextSink& write, const FieldNames* header = nullptr);

/// Whether the element is a tuple or has a constructor with arguments. Lists, multisets and sets stay whole.
bool has_fields(const Program& program, Term element);

}  // namespace retort::gamma

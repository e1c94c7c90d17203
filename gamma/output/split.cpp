#include "gamma/output/split.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace retort::gamma {
namespace {

std::string kind_of(const Program& program, Term element) {
  if (!element.is_application()) return "values";
  if (builtin::is_tuple(element.symbol())) return fmt::format("tuples{}", element.arguments().size());
  const Definition& head = program[element.symbol()];
  return element.symbol().index() < builtin::first_tuple || head.origin == Origin::builtin ? "values"
                                                                                           : head.name;
}

}  // namespace

std::map<std::string, Contents> split_by_constructor(const Program& program, Contents contents,
                                                     Poller poller) {
  std::map<std::string, Contents> parts;
  const auto add = [&](const Counted& copies) {
    poller.poll();
    if (copies.count > 0) parts[kind_of(program, copies.element)].counted.push_back(copies);
  };
  for (Table& table : contents.tables) {
    if (table.shape.is_variable() && !std::ranges::all_of(table.columns.front(), &Term::is_literal)) {
      for (const Term element : table.columns.front()) add({element});
    } else if (table.rows() > 0) {
      parts[kind_of(program, table.shape)].tables.push_back(std::move(table));
    }
  }
  for (const Range& range : contents.ranges)
    if (range.rows() > 0) parts[kind_of(program, range.shape)].ranges.push_back(range);
  std::ranges::for_each(contents.counted, add);
  return parts;
}

}  // namespace retort::gamma

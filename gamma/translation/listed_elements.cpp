#include "gamma/translation/listed_elements.hpp"

#include <fmt/format.h>

#include "engine/base/limits/polling.hpp"

namespace retort::gamma {
namespace {

/// One value, or each of some integers.
struct Field {
  std::optional<Term> value;
  Range range{.first = 0, .last = 0};
};

Term shape_with_fields(const Expression& part, Constants& constants, const Program& program,
                       std::vector<Field>& fields) {
  if (is_range(part)) {
    fields.push_back({.range = {.first = constants.integer(part.arguments[0], "the start of a range"),
                                .last = constants.integer(part.arguments[1], "the end of a range")}});
  } else if (!has_part(part, is_range)) {
    fields.push_back({constants.value(part)});
  } else {
    std::vector<Term> arguments;
    arguments.reserve(part.arguments.size());
    for (const Expression& field : part.arguments)
      arguments.push_back(shape_with_fields(field, constants, program, fields));
    return program.terms.make(
        part.kind == Syntax::tuple ? builtin::tuple(arguments.size()) : *program.find(part.text), arguments);
  }
  return Term::variable(fields.size() - 1);
}

}  // namespace

Contents elements_in(const Expression& item, Constants& constants, const Program& program, Budget& budget) {
  std::vector<Field> fields;
  const Term shape = shape_with_fields(item, constants, program, fields);
  double size = 1;
  for (const Field& field : fields) size *= static_cast<double>(field.range.rows());
  if (size > static_cast<double>(most_listed_elements))
    refuse(item.span,
           fmt::format("this stands for more than {} elements, which is the limit for the ranges of one item",
                       most_listed_elements));
  const auto rows = static_cast<std::size_t>(size);
  if (rows == 0) return {};
  if (fields.size() == 1 && shape.is_plain())
    return {.ranges = {{shape, fields[0].range.first, fields[0].range.last}}};

  budget.reserve(rows * fields.size() * sizeof(Term));
  Contents contents;
  Table& table = contents.tables.emplace_back(Table{shape});
  std::size_t stride = rows;
  for (const Field& field : fields) {
    const std::size_t length = field.range.rows();
    stride /= length;
    Table::Column& column = table.columns.emplace_back(rows);
    in_pieces(0, rows, budget, [&](std::size_t from, std::size_t to) {
      for (std::size_t row = from; row < to; ++row)
        column[row] = field.value
                          ? *field.value
                          : Term::small(field.range.first + static_cast<std::int64_t>(row / stride % length));
    });
  }
  return contents;
}

}  // namespace retort::gamma

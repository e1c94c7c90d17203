#include "gamma/translation/inputs.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/tables/reading/headers.hpp"
#include "gamma/translation/column_types.hpp"

namespace retort::gamma {
namespace {

constexpr std::size_t most_widened_columns = 5;

Expression sample_cell(tables::CellType type, Span span) {
  if (type == tables::CellType::integer) return {Syntax::integer, "0", {}, span};
  return type == tables::CellType::real ? Expression{Syntax::real, "0.0", {}, span}
                                        : Expression{Syntax::string, {}, {}, span};
}

}  // namespace

Inputs::Inputs(std::span<const TableRequest> requests, Context& context) {
  for (const TableRequest& request : requests) {
    tables::InputOptions options = request.options;
    if (request.shares_types) options.typed_names = first_header(request.constructor);
    File file{
        tables::Input::load(request.path, options, context, request.is_in_program ? request.span : Span()),
        request.constructor, request.span, request.is_in_program ? request.path : request.span.source->text};
    if (file.table.rows() == 0) continue;
    align_with_earlier(file, context);
    for (std::size_t column = 0; column < file.table.columns().size(); ++column) {
      const tables::Column& found = file.table.columns()[column];
      if (found.type == tables::CellType::integer && !found.is_stated &&
          whole_columns_.size() < most_widened_columns)
        whole_columns_.emplace_back(files_.size(), column);
    }
    files_.push_back(std::move(file));
  }
}

std::vector<std::string> Inputs::first_header(const std::string& constructor) const {
  for (const File& file : files_)
    if (file.constructor == constructor && !file.table.names().empty()) return file.table.names();
  return {};
}

void Inputs::align_with_earlier(File& file, Context& context) const {
  const std::vector<std::string> names = file.table.names();
  const File* similar = nullptr;
  for (const File& earlier : polled(files_, context.budget)) {
    const std::vector<std::string> wanted = earlier.table.names();
    if (earlier.constructor != file.constructor || wanted.size() != names.size()) continue;
    if (tables::are_same_names(wanted, names)) return;
    if (const auto places = tables::places_of(wanted, names)) return file.table.reorder(*places);
    // Tuples of different types are different things, whatever their columns are called.
    const bool is_same_kind =
        !file.constructor.empty() || std::ranges::equal(earlier.table.columns(), file.table.columns(), {},
                                                        &tables::Column::type, &tables::Column::type);
    if (similar == nullptr && is_same_kind && tables::share_a_name(wanted, names)) similar = &earlier;
  }
  if (similar != nullptr)
    context.diagnostics.warn(
        file.span,
        fmt::format("the columns of this table ({}) only partly agree with those of {} "
                    "({}), and were taken in the order in which they stand",
                    fmt::join(names, ", "), similar->name, fmt::join(similar->table.names(), ", ")));
}

std::vector<Inputs::Columns> Inputs::widenings() const {
  std::vector<Columns> sets(std::size_t{1} << whole_columns_.size());
  std::iota(sets.begin(), sets.end(), 0);
  std::ranges::sort(sets, {}, [](Columns set) { return std::pair(std::popcount(set), set); });
  return sets;
}

std::vector<Listed> Inputs::samples(Columns as_floats) const {
  std::vector<Listed> all;
  for (const File& file : files_) {
    Expression row{
        file.constructor.empty() ? Syntax::tuple : Syntax::constructor, file.constructor, {}, file.span};
    for (const tables::Column& column : file.table.columns())
      row.arguments.push_back(sample_cell(column.type, file.span));
    all.push_back({std::move(row)});
  }
  for (std::size_t i = 0; i < whole_columns_.size(); ++i) {
    const auto [file, column] = whole_columns_[i];
    if ((as_floats >> i & 1) != 0)
      all[file].value.arguments[column] = sample_cell(tables::CellType::real, files_[file].span);
  }
  for (Listed& sample : all)
    if (sample.value.kind == Syntax::tuple && sample.value.arguments.size() == 1)
      sample.value = Expression(sample.value.arguments[0]);
  return all;
}

std::vector<Table> Inputs::take(Columns as_floats, const Program& program, Context& context) {
  for (std::size_t i = 0; i < whole_columns_.size(); ++i)
    if ((as_floats >> i & 1) != 0) files_[whole_columns_[i].first].table.widen(whole_columns_[i].second);
  std::vector<Table> tables;
  for (File& file : files_) {
    std::vector<Term> cells(file.table.columns().size());
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = Term::variable(i);
    const Term shape = !file.constructor.empty() ? program.terms.make(*program.find(file.constructor), cells)
                       : cells.size() > 1        ? program.terms.make(builtin::tuple(cells.size()), cells)
                                                 : cells.front();
    tables.push_back({shape, file.table.take(program.terms, context)});
  }
  std::vector<UnnamedTable> unnamed;
  for (std::size_t i = 0; i < files_.size(); ++i)
    if (files_[i].constructor.empty()) unnamed.push_back({files_[i].table, tables[i], files_[i].span});
  warn_of_differing_types(unnamed, context);
  return tables;
}

}  // namespace retort::gamma

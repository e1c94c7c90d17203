#include "gamma/translation/inputs.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/source/reading.hpp"
#include "engine/base/source/wording.hpp"
#include "engine/language/syntax/parser.hpp"
#include "engine/tables/reading/headers.hpp"
#include "gamma/translation/column_types.hpp"

namespace retort::gamma {
namespace {

/// Of each kind. Every set of them may have to be typed.
constexpr std::size_t most_columns_in_doubt = 5;

/// From the empty one up.
std::vector<std::uint32_t> subsets_of(std::size_t size) {
  std::vector<std::uint32_t> sets(std::size_t{1} << size);
  std::iota(sets.begin(), sets.end(), 0);
  std::ranges::sort(sets, {}, [](std::uint32_t set) { return std::pair(std::popcount(set), set); });
  return sets;
}

/// An expression that has a type only if all the forms have the same. It is never evaluated.
Expression any_of_forms(std::span<const std::string> forms, Span span, Context& context) {
  context.budget.check();
  if (forms.size() > 1)
    return called("if",
                  {constructed("True", {}, span), any_of_forms(forms.first(forms.size() / 2), span, context),
                   any_of_forms(forms.subspan(forms.size() / 2), span, context)},
                  span);
  const Source text{{}, forms.front()};
  Expression form = syntax::parse_expression(Excerpt(text));
  walk(form, [&](Expression& part) { part.span = span; });
  return form;
}

Expression sample_cell(tables::CellType type, std::span<const std::string> forms, Span span,
                       Context& context) {
  if (type == tables::CellType::term) return any_of_forms(forms, span, context);
  if (type == tables::CellType::integer) return {Syntax::integer, "0", {}, span};
  return type == tables::CellType::real ? Expression{Syntax::real, "0.0", {}, span}
                                        : Expression{Syntax::string, {}, {}, span};
}

}  // namespace

Inputs::Inputs(std::span<const TableRequest> requests, const NameSet& constructors, Context& context) {
  for (const TableRequest& request : requests) read(request, constructors, context);
  for (std::size_t file = 0; file < files_.size(); ++file) {
    const std::vector<tables::Column>& columns = files_[file].table.columns();
    for (std::size_t column = 0; column < columns.size() && whole_columns_.size() < most_columns_in_doubt;
         ++column)
      if (columns[column].type == tables::CellType::integer && !columns[column].is_stated)
        whole_columns_.push_back({file, column});
  }
}

void Inputs::read(const TableRequest& request, const NameSet& constructors, Context& context) {
  tables::InputOptions options = request.options;
  if (request.shares_types) options.typed_names = first_header(request.constructor);
  // Tuples of another width are another kind of element.
  if (!request.constructor.empty()) options.wanted_names = first_header(request.constructor);
  std::string bytes = read_bytes(request.path, tables::largest_table, context.budget,
                                 request.is_in_program ? request.span : Span(), &context.workers);
  for (tables::NamedInput& found : tables::read_data(display_name(request.path), std::move(bytes),
                                                     {request.constructor, options, constructors}, context)) {
    File file{std::move(found.table), std::move(found.constructor), request.span,
              request.is_in_program ? request.path : request.span.source->text};
    if (options.picked.empty() && !file.table.names().empty()) {
      narrow_earlier(file, context);
      align_with_earlier(file, context);
    }
    files_.push_back(std::move(file));
  }
}

std::map<std::string, std::vector<std::string>> Inputs::headers() const {
  std::map<std::string, std::vector<std::string>> all;
  for (const File& file : files_)
    if (!file.constructor.empty() && !file.table.names().empty())
      all.try_emplace(file.constructor, file.table.names());
  return all;
}

void Inputs::narrow_earlier(const File& file, Context& context) {
  const std::vector<std::string> names = file.table.names();
  for (File& earlier : polled(files_, context.budget)) {
    if (file.constructor.empty() || earlier.constructor != file.constructor ||
        earlier.table.columns().size() <= names.size())
      continue;
    std::optional<std::vector<std::size_t>> places = tables::places_among(names, earlier.table.names());
    if (!places) continue;
    std::ranges::sort(*places);
    earlier.table.reorder(*places);
    context.diagnostics.warn(earlier.span, fmt::format("only the columns that {} has too were read: {}",
                                                       file.name, listed(earlier.table.names())));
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

std::vector<Inputs::Reading> Inputs::widenings() const {
  std::vector<Reading> readings;
  for (const std::uint32_t set : subsets_of(whole_columns_.size())) readings.push_back({.as_floats = set});
  return readings;
}

std::vector<Inputs::Reading> Inputs::readings_with_terms(Context& context) {
  spelling_columns_.clear();
  for (std::size_t file = 0; file < files_.size(); ++file)
    for (std::size_t column = 0; column < files_[file].table.columns().size(); ++column)
      if (spelling_columns_.size() < most_columns_in_doubt &&
          files_[file].table.may_hold_terms(column, context))
        spelling_columns_.push_back({file, column});
  std::vector<Reading> readings;
  for (const std::uint32_t set : subsets_of(spelling_columns_.size()))
    if (set != 0) readings.push_back({.as_terms = set});
  return readings;
}

std::vector<Listed> Inputs::samples(Reading reading, Context& context) const {
  std::vector<Listed> all;
  all.reserve(files_.size());
  const auto cell_at = [&](Place place, tables::CellType type) {
    return sample_cell(type, files_[place.file].table.forms(place.column), files_[place.file].span, context);
  };
  for (const File& file : files_) {
    Expression row{
        file.constructor.empty() ? Syntax::tuple : Syntax::constructor, file.constructor, {}, file.span};
    for (const tables::Column& column : file.table.columns())
      row.arguments.push_back(cell_at({all.size(), row.arguments.size()}, column.type));
    all.push_back({std::move(row)});
  }
  const auto retype = [&](std::span<const Place> places, std::uint32_t set, tables::CellType type) {
    for (std::size_t i = 0; i < places.size(); ++i)
      if ((set >> i & 1) != 0)
        all[places[i].file].value.arguments[places[i].column] = cell_at(places[i], type);
  };
  retype(whole_columns_, reading.as_floats, tables::CellType::real);
  retype(spelling_columns_, reading.as_terms, tables::CellType::term);
  for (Listed& sample : all)
    if (sample.value.kind == Syntax::tuple && sample.value.arguments.size() == 1)
      sample.value = Expression(sample.value.arguments[0]);
  return all;
}

std::vector<Inputs::Rows> Inputs::take(Reading reading, const Program& program, Context& context) {
  for (std::size_t i = 0; i < whole_columns_.size(); ++i)
    if ((reading.as_floats >> i & 1) != 0)
      files_[whole_columns_[i].file].table.widen(whole_columns_[i].column);
  for (std::size_t i = 0; i < spelling_columns_.size(); ++i)
    if ((reading.as_terms >> i & 1) != 0)
      files_[spelling_columns_[i].file].table.read_as_terms(spelling_columns_[i].column);
  std::vector<Rows> tables;
  tables.reserve(files_.size());
  for (File& file : files_) {
    std::vector<Term> cells(file.table.columns().size());
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = Term::variable(i);
    const Term shape = !file.constructor.empty() ? program.terms.make(*program.find(file.constructor), cells)
                       : cells.size() > 1        ? program.terms.make(builtin::tuple(cells.size()), cells)
                                                 : cells.front();
    tables.push_back({{shape, file.table.take(program, context)}, file.table.counts()});
  }
  std::vector<UnnamedTable> unnamed;
  for (std::size_t i = 0; i < files_.size(); ++i)
    if (files_[i].constructor.empty()) unnamed.push_back({files_[i].table, tables[i].table, files_[i].span});
  warn_of_differing_types(unnamed, context);
  return tables;
}

}  // namespace retort::gamma

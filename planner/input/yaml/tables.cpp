#include "planner/input/yaml/tables.hpp"

#include "engine/base/source/wording.hpp"
#include "engine/tables/reading/layout.hpp"
#include "engine/tables/reading/sample.hpp"
#include "engine/tables/reading/spelling.hpp"
#include "planner/input/decimal.hpp"
#include "planner/input/yaml/walks.hpp"

namespace retort::planner {
namespace {

using tables::Cell;

class TableReader {
 public:
  TableReader(const Source& source, Lexicon& lexicon, Context& context)
      : source_(source), lexicon_(lexicon), context_(context), sample_(tables::take_sample(source)) {}

  std::optional<TableUse> read(const std::string& name, tables::Header header) {
    if (sample_.rows.empty()) return without_rows();
    const tables::SampleRow& first = sample_.rows.front();
    tables::Cursor cursor{source_.text, sample_.separator, has_header(header) ? first.end : first.offset};
    std::optional<TableUse> use;
    for (std::vector<std::size_t> remarks; cursor.find_row(source_.text.size(), remarks);) {
      context_.budget.check();
      const Span start = span_of(cursor.at, 0);
      if (!use) use = {lexicon_.table_predicate(name, sample_.width, start), start};
      lexicon_.description().initial.push_back({use->predicate, read_row(cursor), 1, start});
    }
    return use ? use : without_rows();
  }

 private:
  Span span_of(std::size_t offset, std::size_t length) const {
    return {&source_, static_cast<std::uint32_t>(offset), static_cast<std::uint32_t>(offset + length)};
  }

  std::nullopt_t without_rows() {
    context_.diagnostics.warn({}, fmt::format("the table '{}' has no rows of data", source_.name));
    return std::nullopt;
  }

  bool has_header(tables::Header stated) {
    if (stated != tables::Header::detect) return stated == tables::Header::present;
    const tables::SampleRow& first = sample_.rows.front();
    if (first.numbers() > 0) return false;
    const bool stands_out =
        std::ranges::any_of(sample_.rows, [](const tables::SampleRow& row) { return row.numbers() > 0; });
    if (!stands_out && !reads_as_header(first)) {
      context_.diagnostics.warn(span_of(first.offset, 0),
                                "this row was taken for a header; if it is data, pass --no-header");
    }
    return true;
  }

  /// Half its words are usual headings, and none comes again below.
  bool reads_as_header(const tables::SampleRow& first) const {
    for (const tables::SampleRow& row : std::span(sample_.rows).subspan(1))
      if (std::ranges::find_first_of(row.cells, first.cells, {}, &Cell::text, &Cell::text) != row.cells.end())
        return false;
    return 2 * std::ranges::count_if(first.cells, tables::is_usual_heading, &Cell::text) >=
           std::ssize(first.cells);
  }

  std::vector<NameId> read_row(tables::Cursor& cursor) {
    const Span start = span_of(cursor.at, 0);
    std::vector<Cell> cells;
    do {
      cells.push_back(cursor.next_cell());
    } while (!cursor.row_ended);
    while (cells.size() > sample_.width && cells.back().is_blank()) cells.pop_back();
    if (cells.size() != sample_.width) {
      refuse(start, fmt::format("this row has {}, but the table has {}", counted(cells.size(), "cell"),
                                counted(sample_.width, "column")));
    }
    std::vector<NameId> values;
    values.reserve(cells.size());
    for (const Cell& cell : cells) values.push_back(value_in(cell));
    return values;
  }

  NameId value_in(Cell cell) {
    const Span span = span_of(cell.offset, cell.text.size());
    std::string text(tables::trim(cell.text));
    if (text.empty()) refuse(span, "this cell is empty, but each argument of a fact is a name or a number");
    if (is_plain_integer(text)) return lexicon_.name(text, span);
    const tables::Spelling spelling = tables::spelling_of(text);
    const bool has_comma = spelling == tables::Spelling::comma && sample_.separator == ';';
    if (!has_comma && (spelling == tables::Spelling::comma || spelling == tables::Spelling::grouped))
      refuse(span,
             fmt::format("'{}' could be one of several numbers; write it with digits and a point", text));
    if (has_comma) std::ranges::replace(text, ',', '.');
    const bool is_number =
        spelling != tables::Spelling::word && text.find('.') != text.npos && is_decimal(text);
    if (is_number) return lexicon_.as_argument(lexicon_.number(text, span));
    return lexicon_.quoted(std::string(tables::string_in(cell, scratch_)), span);
  }

  const Source& source_;
  Lexicon& lexicon_;
  Context& context_;
  const tables::Sample sample_;
  std::string scratch_;
};

}  // namespace

std::optional<TableUse> read_table(const TableSource& table, tables::Header header, Lexicon& lexicon,
                                   Context& context) {
  const std::string& name = table.predicate.text();
  if (!is_plain_name(name)) refuse(table.predicate.span(), fmt::format("'{}' is no name for a fact", name));
  const Source& source = context.sources.load(table.path, table.asked);
  if (tables::extension_of(source) == ".json")
    refuse(table.asked, "a planning problem's table is CSV, or has tabs or spaces between its columns");
  try {
    return TableReader(source, lexicon, context).read(name, header);
  } catch (const tables::Fault& fault) {
    refuse(tables::place_in(source, fault.offset), fault.cause);
  }
}

void check_width(const TableUse& table, const Description& description) {
  const PredicateUses uses(description);
  const Predicate& own = description.predicates[table.predicate];
  for (PredicateId id = 0; id < description.predicates.size() && !uses.is_asked[table.predicate]; ++id) {
    const Predicate& other = description.predicates[id];
    if (other.name != own.name || other.role == Role::type || !uses.is_asked[id]) continue;
    refuse(table.first_row,
           fmt::format("this table has {}, but '{}' has {} in the problem", counted(own.arity, "column"),
                       own.name, counted(other.arity, "argument")));
  }
}

}  // namespace retort::planner

#include "theories/reactions/store/transfer.hpp"

#include <algorithm>

#include <absl/container/flat_hash_map.h>

#include "theories/reactions/tuning.hpp"

namespace retort {
namespace {

bool has_cells(Term element) {
  return !element.arguments().empty() && !element.symbol().is_algebraic() &&
         element.symbol() != builtin::cons;
}

/// One table for each constructor. A constructor around just one other, as a wrapper is, is looked through.
class Tabulator {
 public:
  Tabulator(TermStore& terms, std::vector<Table>& tables) : terms_(terms), tables_(tables) {}

  void add(Term element) {
    const bool is_wrapped = has_cells(element) && element.arguments().size() == 1 && has_cells(element[0]);
    const Term row = is_wrapped ? element[0] : element;
    const std::span<const Term> cells = has_cells(row) ? row.arguments() : std::span(&row, 1);
    const auto [place, is_new] = places_.try_emplace(
        std::pair(has_cells(row) ? row.symbol().bits() : 0, is_wrapped ? element.symbol().bits() : 0),
        tables_.size());
    if (is_new) {
      const Term shape = shape_of(row);
      tables_.push_back({is_wrapped ? terms_.make(element.symbol(), {shape}) : shape,
                         std::vector<Table::Column>(cells.size())});
    }
    for (std::size_t i = 0; i < cells.size(); ++i) tables_[place->second].columns[i].push_back(cells[i]);
  }

 private:
  Term shape_of(Term row) const {
    if (!has_cells(row)) return Term::variable(0);
    std::vector<Term> variables(row.arguments().size());
    for (std::size_t i = 0; i < variables.size(); ++i) variables[i] = Term::variable(i);
    return terms_.make(row.symbol(), variables);
  }

  TermStore& terms_;
  std::vector<Table>& tables_;
  absl::flat_hash_map<std::pair<std::uint32_t, std::uint32_t>, std::size_t> places_;
};

}  // namespace

void fill(CountedStore& store, const Contents& contents, TermStore& terms, Budget& budget) {
  constexpr std::uint64_t least_bytes_of_element = 48;
  std::uint64_t rows = contents.counted.size();
  for (const Table& table : contents.tables) rows += table.rows();
  std::uint64_t longest_range = 0;
  for (const Range& range : contents.ranges) longest_range = std::max(longest_range, range.rows());
  budget.reserve(longest_range * least_bytes_of_element);  // The rows of a table may well be equal.
  store.reserve(rows + longest_range);
  contents.visit([&](const Row& row) {
    budget.check();
    store.add(row.shape.is_variable() ? row.cells.front() : row.term(terms), row.count);
  });
}

Contents contents_of(const CountedStore& store, TermStore& terms, const Budget& budget) {
  Contents contents{.counted = store.elements()};
  if (contents.counted.size() < tuning::fewest_for_tables) return contents;
  Tabulator tabulator(terms, contents.tables);
  std::erase_if(contents.counted, [&](const Counted& copies) {
    const bool moves = copies.count == 1 && !budget.must_hurry();
    if (moves) tabulator.add(copies.element);
    return moves;
  });
  return contents;
}

}  // namespace retort

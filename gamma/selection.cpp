#include "gamma/selection.hpp"

#include <algorithm>

#include "theories/reactions/dependencies.hpp"

namespace retort::gamma {
namespace {

/// Matches a plain pattern against a row, and interns only what a variable stands for.
bool match_row(Term pattern, Term shape, const Row& row, TermStore& terms, GroundBindings& bindings) {
  if (shape.is_variable()) return bindings.match(pattern, row.cells[shape.variable_index()]);
  if (shape.is_ground()) return bindings.match(pattern, shape);
  if (pattern.is_variable()) return bindings.match(pattern, substitute(terms, shape, row.cells));
  return pattern.has_head(shape.symbol()) &&
         std::ranges::equal(pattern.arguments(), shape.arguments(),
                            [&](Term a, Term b) { return match_row(a, b, row, terms, bindings); });
}

/// Whether every element of the shape fits. `used` has the variables met so far, since a repeat is a test.
bool covers(Term pattern, Term shape, std::vector<Term>& used) {
  if (pattern.is_variable()) {
    used.push_back(pattern);
    return std::ranges::count(used, pattern) == 1;
  }
  return pattern.has_head(Symbol::Kind::free) && shape.has_head(pattern.symbol()) &&
         std::ranges::equal(pattern.arguments(), shape.arguments(),
                            [&](Term a, Term b) { return covers(a, b, used); });
}

}  // namespace

Selection::Selection(const Program& program, std::span<const Reaction> patterns, Budget& budget)
    : program_(program), patterns_(patterns), evaluator_(program, budget) {
  bindings_.reserve(patterns.size());
  for (const Reaction& pattern : patterns) bindings_.emplace_back(pattern.variables.size());
}

bool Selection::has(Term element) {
  return has(Row{element});
}

bool Selection::has(const Row& row) {
  for (std::size_t i = 0; i < patterns_.size(); ++i) {
    const Reaction& selector = patterns_[i];
    const Term pattern = selector.present.front();
    GroundBindings& bindings = bindings_[i];
    bindings.undo(0);
    if (pattern.is_plain()) {
      if (match_row(pattern, row.shape, row, program_.terms, bindings) && conditions_hold(selector, bindings))
        return true;
      continue;
    }
    if (!may_fit(row.shape, pattern)) continue;
    for (const std::vector<Term>& way :
         evaluator_.machine().match(pattern, selector.variables.size(), row.term(program_.terms))) {
      bindings.undo(0);
      if (bindings.adopt(way) && conditions_hold(selector, bindings)) return true;
    }
  }
  return false;
}

bool Selection::conditions_hold(const Reaction& pattern, GroundBindings& bindings) {
  const auto holds = [&](Term condition) {
    const std::optional<Term> first = evaluator_.evaluate(condition, bindings.values());
    if (first != Term::boolean(false) || !calls_function(condition)) return first == Term::boolean(true);
    return evaluator_.machine().evaluate_all(condition, bindings.values()).size() > 1;
  };
  try {
    return std::ranges::all_of(pattern.conditions, holds);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::runtime) throw;
    fail_running(pattern.rule->span, std::string("the test of this pattern failed: ") + error.what());
  }
}

Selection::Verdict Selection::verdict_on(Term shape) const {
  Verdict verdict = Verdict::none;
  for (const Reaction& pattern : patterns_) {
    if (!may_fit(shape, pattern.present.front())) continue;
    if (std::vector<Term> used; pattern.conditions.empty() && covers(pattern.present.front(), shape, used))
      return Verdict::all;
    verdict = Verdict::some;
  }
  return verdict;
}

void Selection::filter(Table& table) {
  std::vector<Term> cells(table.columns.size());
  std::size_t kept = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = table.columns[i][kept] = table.columns[i][row];
    kept += has(Row{table.shape, cells}) ? 1 : 0;
  }
  for (Table::Column& column : table.columns) column.resize(kept);
}

void Selection::filter(Contents& contents) {
  std::erase_if(contents.tables,
                [&](const Table& table) { return verdict_on(table.shape) == Verdict::none; });
  for (Table& table : contents.tables)
    if (verdict_on(table.shape) == Verdict::some) filter(table);
  std::erase_if(contents.counted, [&](const Counted& copies) { return !has(copies.element); });
  std::erase_if(contents.ranges, [&](const Range& range) {
    const Verdict verdict = verdict_on(range.shape);
    if (verdict != Verdict::some) return verdict == Verdict::none;
    Table::Column& kept =
        contents.tables.emplace_back(Table{range.shape, std::vector<Table::Column>(1)}).columns.front();
    Contents{.ranges = {range}}.visit([&](const Row& row) {
      if (has(row)) kept.push_back(row.cells.front());
    });
    return true;
  });
}

}  // namespace retort::gamma

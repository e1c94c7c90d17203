#include "theories/reactions/compiler/columns/store.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/compiler/columns/shapes.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {
namespace {

/// If a sample has many repeats it has seen most values; otherwise they are taken to be all different.
double estimate_distinct(std::span<const Term> cells) {
  const std::size_t samples = std::min<std::size_t>(cells.size(), tuning::sampled_cells);
  std::vector<Word> sample;
  sample.reserve(samples);
  for (std::size_t i = 0; i < samples; ++i)
    sample.push_back(cells[samples == cells.size() ? i : Term::mix(i + 1) % cells.size()].word());
  std::ranges::sort(sample);
  const std::size_t seen = std::ranges::unique(sample).begin() - sample.begin();
  return static_cast<double>(samples == cells.size() || 2 * seen < samples ? seen : cells.size());
}

}  // namespace

Store::Store(TermStore& terms, const Layout& layout, Globals& globals, Workers& workers)
    : terms_(terms), workers_(workers), layout_(layout) {
  for (const Layout::Entry& entry : layout.relations)
    relations_.emplace_back(entry.shape, entry.is_counted, globals);
}

const Spread& Store::spread(std::size_t relation, std::size_t column) {
  const auto [entry, is_new] = spreads_.try_emplace({relation, column});
  Spread& spread = entry->second;
  if (!is_new) return spread;
  const std::span<const Term> cells(relations_[relation].columns[column].data(), relations_[relation].size);
  spread = {extent_of(cells, workers_), estimate_distinct(cells)};
  for (const Range& range : relations_[relation].ranges) {
    spread.extent.least = std::min(spread.extent.least, range.first);
    spread.extent.greatest = std::max(spread.extent.greatest, range.last);
    spread.distinct += static_cast<double>(range.rows());
  }
  if (spread.extent.all_small)
    spread.distinct = std::min(spread.distinct, static_cast<double>(spread.extent.span()) + 1);
  spread.distinct = std::max(spread.distinct, 1.0);
  return spread;
}

std::optional<Relation*> Store::home_of(Term shape) {
  for (std::size_t i = 0; i < layout_.matched; ++i) {
    if (relations_[i].shape == shape) return &relations_[i];
    if (overlap(relations_[i].shape, shape)) return std::nullopt;
  }
  return nullptr;
}

bool Store::collect_cells(Term shape, Term part, std::span<const Term> cells) {
  if (part.is_variable()) part = cells[part.variable_index()];
  if (shape.is_variable()) {
    cells_.push_back(part.is_ground() ? part : substitute(terms_, part, cells));
    return true;
  }
  if (!part.has_head(shape.symbol())) return false;
  for (std::size_t i = 0; i < shape.arguments().size(); ++i)
    if (!collect_cells(shape[i], part[i], cells)) return false;
  return true;
}

void Store::add(const Row& element) {
  if (element.count == 0) return;
  for (std::size_t i = 0; i < layout_.matched; ++i) {
    cells_.clear();
    if (!collect_cells(relations_[i].shape, element.shape, element.cells)) continue;
    relations_[i].append(cells_, element.count);
    return;
  }
  inert_.counted.push_back({element.term(terms_), element.count});
}

void Store::load(Table table, const Budget& budget) {
  const std::optional<Relation*> home = home_of(table.shape);
  if (home && *home != nullptr) {
    (*home)->append(std::move(table));
    return;
  }
  std::vector<Term> cells(table.columns.size());
  std::size_t row = 0;
  for (; !home && row < table.rows() && !budget.stopped(); ++row) {
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = table.columns[i][row];
    add({table.shape, cells});
  }
  for (Table::Column& column : table.columns) column.erase(column.begin(), column.begin() + row);
  if (table.rows() != 0) inert_.tables.push_back(std::move(table));
}

void Store::load(Range range, const Budget& budget) {
  const std::optional<Relation*> home = home_of(range.shape);
  for (; !home && range.rows() != 0 && !budget.stopped(); ++range.first) {
    const Term cell = Term::small(range.first);
    add({range.shape, {&cell, 1}});
  }
  if (range.rows() == 0) return;
  if (home && *home != nullptr) {
    (*home)->ranges.push_back(range);
  } else {
    inert_.ranges.push_back(range);
  }
}

void Store::load(Contents contents, const Budget& budget) {
  for (std::size_t i = 0; i < size(); ++i)
    if (layout_.is_hidden(i) && !layout_.relations[i].vacancies_of) relations_[i].append({}, 1);
  for (Table& table : contents.tables) load(std::move(table), budget);
  auto copies = contents.counted.begin();
  for (; copies != contents.counted.end() && !budget.stopped(); ++copies)
    add({copies->element, {}, copies->count});
  inert_.counted.insert(inert_.counted.end(), copies, contents.counted.end());
  for (const Range& range : contents.ranges) load(range, budget);
  // Many a stage makes one element for each that it has.
  const std::uint64_t rows = elements(false);
  for (Relation& relation : relations_) relation.expected_rows = rows + 1;
}

std::uint64_t Store::elements(bool counts_copies) const {
  std::uint64_t total = counts_copies ? inert_.size() : 0;
  for (std::size_t i = 0; i < size(); ++i)
    if (!layout_.is_hidden(i))
      total += std::min(counts_copies ? relations_[i].elements() : relations_[i].rows(), ~total);
  return total;
}

Contents Store::unload() {
  for (std::size_t i = 0; i < size(); ++i)
    layout_.is_hidden(i) ? relations_[i].clear() : relations_[i].move_to(inert_, terms_);
  return std::exchange(inert_, {});
}

}  // namespace retort::compiled

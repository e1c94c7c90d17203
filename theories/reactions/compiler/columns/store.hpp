// The multiset while a stage runs: a relation for each shape, and the elements that no pattern can match.
#pragma once

#include <deque>
#include <map>
#include <span>

#include "engine/base/threads/workers.hpp"
#include "theories/reactions/compiler/columns/layout.hpp"
#include "theories/reactions/compiler/columns/relation.hpp"

namespace retort::compiled {

/// How a column's cells are distributed at the start.
struct Spread {
  Extent extent;
  double distinct = 1;  ///< An estimate.
};

class Store {
 public:
  Store(TermStore& terms, const Layout& layout, Globals& globals, Workers& workers);

  std::size_t size() const { return relations_.size(); }
  Relation& operator[](std::size_t relation) { return relations_[relation]; }
  const Relation& operator[](std::size_t relation) const { return relations_[relation]; }
  const Spread& spread(std::size_t relation, std::size_t column);

  /// All become waiting rows. If the budget stops, those that are left are set aside.
  void load(Contents contents, const Budget& budget);
  void add(const Row& element);
  /// For elements that are to react no more.
  void set_aside(Table table) { inert_.tables.push_back(std::move(table)); }
  /// How many there are. With `counts_copies` it takes a look at each counted row.
  std::uint64_t elements(bool counts_copies) const;
  /// Leaves the store empty.
  Contents unload();

 private:
  /// The relation with this very shape; null if the shape fits none; nothing if that depends on the cells.
  std::optional<Relation*> home_of(Term shape);
  bool collect_cells(Term shape, Term part, std::span<const Term> cells);
  void load(Table table, const Budget& budget);
  void load(Range range, const Budget& budget);

  TermStore& terms_;
  Workers& workers_;
  std::deque<Relation> relations_;
  Layout layout_;
  Contents inert_;
  std::map<std::pair<std::size_t, std::size_t>, Spread> spreads_;
  std::vector<Term> cells_;
};

}  // namespace retort::compiled

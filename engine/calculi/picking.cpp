// One side of the statement is the row, and the first element of the other is the pattern. In a solution the
// pattern is one of the row's elements, or one of its tail's, and the rests agree. So it loses nothing to try
// just these, and each leaves a statement with a shorter pattern side, where mutations go round in circles.

#include "engine/calculi/picking.hpp"

#include <numeric>

#include <absl/container/flat_hash_map.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/calculi/applicability.hpp"
#include "engine/calculi/collection.hpp"
#include "engine/calculi/derived_steps.hpp"
#include "engine/language/program/canonical.hpp"

namespace retort::calculi {
namespace {

class Row final : public Elements {
 public:
  Row(std::span<const Term> elements, Term pattern, const AdmissibleGoal& goal, Setting& setting)
      : elements_(elements), pattern_(pattern), goal_(goal), setting_(setting), order_(elements.size()) {
    std::iota(order_.begin(), order_.end(), 0);
  }

  /// The positions that the strategy offers, in its order.
  std::vector<std::uint32_t> offers() {
    std::vector<std::uint32_t> offered;
    std::size_t cursor = 0;
    while (const std::optional<std::size_t> position = setting_.strategy.next(*this, cursor)) {
      setting_.budget.check();
      if (*position >= size())
        fail_running({}, "the mutation strategy offered a position past the last element");
      offered.push_back(order_[*position]);
      if (std::exchange(is_swapped_, false)) std::iota(order_.begin(), order_.end(), 0);
    }
    return offered;
  }

  /// False if the pair must come to Conflict. Patterns are linear, so what binds an argument of theirs is a
  /// condition `x == t` elsewhere in the goal.
  bool may_fit(Term element) {
    if (!equated_) {
      equated_.emplace();
      for (const Statement& statement : goal_.statements) {
        if (statement.is_approximation()) continue;
        for (const auto& [one, other] :
             {std::pair(statement.left, statement.right), {statement.right, statement.left}})
          if (one.is_variable() && is_constructed(other)) equated_->try_emplace(one, other);
      }
    }
    return !must_conflict(element, pattern_, setting_.budget, [&](Term part) {
      const auto found = equated_->find(part);
      return found == equated_->end() ? part : found->second;
    });
  }

  std::size_t size() const override { return elements_.size(); }

  std::optional<Term> value(std::size_t position) override {
    const Term element = elements_[order_.at(position)];
    return element.is_value() ? std::optional(normal_form(element)) : std::nullopt;
  }

  void swap(std::size_t position) override {
    std::swap(order_.at(position), order_.at(position + 1));
    is_swapped_ = true;
    ++setting_.counters.mutations;
  }

  std::size_t next_distinct(std::size_t from) override { return next(from, false); }
  std::size_t next_indexed(std::size_t from) override { return next(from, true); }

 private:
  Term normal_form(Term element) const {
    return element.is_value() ? canonical(setting_.program, element, setting_.budget) : element;
  }

  /// Two elements that are written alike, calls included, give the same goal but for the order of the rest.
  bool repeats(std::uint32_t origin) {
    if (first_positions_.empty())
      for (std::uint32_t position = 0; position < size(); ++position)
        first_positions_.try_emplace(normal_form(elements_[position]), position);
    return first_positions_.at(normal_form(elements_[origin])) != origin;
  }

  std::size_t next(std::size_t from, bool must_fit) {
    for (; from < size(); ++from) {
      setting_.budget.check();
      if (must_fit && !may_fit(elements_[order_[from]])) continue;
      if (!repeats(order_[from])) return from;
      ++setting_.counters.duplicates;
    }
    return size();
  }

  const std::span<const Term> elements_;
  const Term pattern_;
  const AdmissibleGoal& goal_;
  Setting& setting_;
  std::vector<std::uint32_t> order_;
  bool is_swapped_ = false;
  absl::flat_hash_map<Term, std::uint32_t> first_positions_;
  std::optional<absl::flat_hash_map<Term, Term>> equated_;
};

bool is_closed(const Chain& chain) {
  return is_constructed(chain.tail);
}

/// In an equation either side may be the row. A value serves best, and then a side with no tail to guess.
bool right_is_better_row(const Statement& statement, const Chain& left, const Chain& right,
                         const Setting& setting) {
  const auto merit = [&](Term side, const Chain& chain) {
    return is_sortable(side, setting) ? 2 : is_closed(chain) ? 1 : 0;
  };
  return merit(statement.right, right) >= merit(statement.left, left);
}

bool has_too_few(const Chain& multiset, const Chain& other) {
  return is_closed(multiset) && multiset.items.size() < other.items.size();
}

}  // namespace

std::optional<std::vector<Move>> picks(const AdmissibleGoal& goal, std::uint32_t place, const Roles& roles,
                                       Setting& setting) {
  const Statement& statement = goal.statements[place];
  const std::optional<Collection> collection = collection_of(statement.left, setting);
  if (!collection || !statement.right.is_algebraic()) return std::nullopt;
  const bool is_equation = !statement.is_approximation();
  Chain row = unchain(statement.left.symbol(), statement.left, setting.budget);
  Chain patterns = unchain(statement.left.symbol(), statement.right, setting.budget);
  Move move{&pick, nullptr, place, is_equation && right_is_better_row(statement, row, patterns, setting)};
  if (move.flipped) std::swap(row, patterns);

  // The rest of a set may hold the element or lack it, and to lack it, must lose every copy. That is known
  // only among values, and is of no account where nothing reads the rest.
  const Term rest = statement.right[1];
  const bool ignores_rest = !is_equation && rest.is_variable() && roles[rest].occurrences == 1;
  const bool may_keep = collection->is_set() && !ignores_rest;
  if (may_keep) {
    if (!is_sortable(move.flipped ? statement.right : statement.left, setting)) return std::nullopt;
    if (first_twins(row.items, setting)) return {{{&merge, nullptr, place, move.flipped}}};
  }
  std::vector<Move> moves;
  if (!collection->is_set() && (has_too_few(row, patterns) || has_too_few(patterns, row))) return moves;

  Row elements(row.items, patterns.items[0], goal, setting);
  for (const std::uint32_t position : elements.offers()) {
    ++setting.counters.mutations;
    if (!is_equation && patterns.items.size() == 1 && elements.may_fit(row.items[position]))
      ++setting.counters.matches;
    move.element = position;
    moves.push_back(move);
    if (may_keep) moves.emplace_back(move).transformation = &pick_and_keep;
  }
  // A tail that both multisets have cancels, so nothing is to be found in it.
  if (!is_closed(row) && !(is_equation && row.tail.is_variable() && row.tail == patterns.tail)) {
    ++setting.counters.mutations;
    move.element = row.items.size();
    moves.push_back(move);
  }
  return moves;
}

}  // namespace retort::calculi

#include "planner/grounding/join.hpp"

#include <algorithm>
#include <set>

#include "engine/language/terms/walk.hpp"
#include "planner/lifted/bindings.hpp"

namespace retort::planner {
namespace {

constexpr std::uint64_t tries_between_reports = 4096;

bool is_known(Term term, const std::vector<bool>& is_bound) {
  if (term.is_variable()) return is_bound[term.variable_index()];
  return std::ranges::all_of(term.arguments(), [&](Term part) { return is_known(part, is_bound); });
}

std::vector<std::size_t> known_columns(Term pattern, const std::vector<bool>& is_bound) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < pattern.arguments().size(); ++column) {
    if (is_known(pattern[column], is_bound)) columns.push_back(column);
  }
  return columns;
}

}  // namespace

/// The patterns and tests that have no level yet. A pattern is ranked anew only when one of its variables is
/// bound, so ordering hundreds of them is quick.
class Join::Agenda {
 public:
  Agenda(const ActionTemplate& schema, Relations& relations, PlannerSwitches switches)
      : schema_(schema),
        relations_(relations),
        switches_(switches),
        is_bound_(schema.action->variables.size()),
        untested_(schema.inequalities) {
    for (std::size_t slot = 0; slot < schema.open_patterns; ++slot) {
      ranks_.push_back(branching(slot));
      waiting_.emplace(ranks_.back(), slot);
    }
  }

  bool is_empty() const { return waiting_.empty(); }
  std::size_t best() const { return waiting_.begin()->second; }

  const ColumnIndex& index_for(std::size_t slot, const Budget& budget) {
    if (!switches_.is_on(PlannerShortCut::join_indexes)) return relation_of(slot).index({}, budget);
    return relation_of(slot).index(known_columns(schema_.slots[slot], is_bound_), budget);
  }

  Level take(std::size_t slot) {
    waiting_.erase({ranks_[slot], slot});
    Level level{.slot = slot, .pattern = schema_.slots[slot]};
    for (const std::size_t variable : variables_of(level.pattern)) {
      if (!is_bound_[variable]) level.binds.push_back(variable);
      is_bound_[variable] = true;
    }
    std::vector<std::size_t> now_known = level.binds;
    for (const Equation& equation : schema_.equations) {
      if (is_bound_[equation.variable] || !is_known(equation.value, is_bound_)) continue;
      is_bound_[equation.variable] = true;
      level.equations.push_back(equation);
      now_known.push_back(equation.variable);
    }
    for (const std::size_t variable : now_known)
      for (const std::size_t other : schema_.slots_with[variable]) rank_again(other);
    const auto can_be_tested = [&](Term test) { return is_known(test, is_bound_); };
    std::ranges::copy_if(untested_, std::back_inserter(level.inequalities), can_be_tested);
    std::erase_if(untested_, can_be_tested);
    return level;
  }

 private:
  Relation& relation_of(std::size_t slot) { return relations_[schema_.slots[slot].symbol().index()]; }

  /// A pattern with no variable left to bind can only discard matches, so it goes first.
  double branching(std::size_t slot) {
    if (!switches_.is_on(PlannerShortCut::join_order)) return 0;
    const Term pattern = schema_.slots[slot];
    const double matches = relation_of(slot).expected_matches(known_columns(pattern, is_bound_));
    return is_known(pattern, is_bound_) ? std::min(matches, 1.0) - 1 : matches;
  }

  void rank_again(std::size_t slot) {
    if (waiting_.erase({ranks_[slot], slot}) == 0) return;
    ranks_[slot] = branching(slot);
    waiting_.emplace(ranks_[slot], slot);
  }

  const ActionTemplate& schema_;
  Relations& relations_;
  PlannerSwitches switches_;
  std::vector<bool> is_bound_;
  std::vector<Term> untested_;
  std::vector<double> ranks_;  // By slot.
  std::set<std::pair<double, std::size_t>> waiting_;
};

Join::Join(const ActionTemplate& schema, std::optional<std::size_t> trigger, Relations& relations,
           PlannerSwitches switches, const Budget& budget) {
  Agenda agenda(schema, relations, switches);
  levels_.reserve(schema.open_patterns);
  if (trigger) levels_.push_back(agenda.take(*trigger));
  while (!agenda.is_empty()) {
    budget.check();
    const std::size_t slot = agenda.best();
    const ColumnIndex& index = agenda.index_for(slot, budget);
    Level& level = levels_.emplace_back(agenda.take(slot));
    level.index = &index;
    level.precedes_trigger = trigger && slot < *trigger;
  }
}

// The recursion is as deep as the action has patterns, which the readers limit.
void Join::extend(std::size_t depth, Term newest, Filling& filling) const {
  if (depth == levels_.size()) {
    filling.on_match();
    return;
  }
  const Level& level = levels_[depth];
  std::uint64_t key = 0;
  for (const std::size_t column : level.index->columns()) {
    key = ColumnIndex::extend(key, filling.evaluator.value(level.pattern[column], filling.bindings));
  }
  for (const NumberedFact row : level.index->find(key)) {
    if (!level.precedes_trigger || row.fact != newest) try_fact(depth, row, newest, filling);
  }
}

void Join::try_fact(std::size_t depth, NumberedFact row, Term newest, Filling& filling) const {
  if (++filling.tried % tries_between_reports == 0) filling.on_progress();
  const Level& level = levels_[depth];
  for (const std::size_t variable : level.binds) filling.bindings[variable] = Term::variable(variable);
  if (!match(level.pattern, row.fact, filling.bindings)) return;
  const auto value = [&](Term side) { return filling.evaluator.value(side, filling.bindings); };
  for (const auto [variable, expression] : level.equations) filling.bindings[variable] = value(expression);
  for (const Term test : level.inequalities) {
    if (value(test[0]) == value(test[1])) return;
  }
  filling.slots[level.slot] = row.id;
  extend(depth + 1, newest, filling);
}

}  // namespace retort::planner

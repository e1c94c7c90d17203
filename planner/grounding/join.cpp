#include "planner/grounding/join.hpp"

#include <algorithm>
#include <numeric>

#include "engine/terms/walk.hpp"
#include "planner/problem/bindings.hpp"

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

/// A pattern with no variable left to bind can only discard matches, so it goes first.
double branching(Term pattern, const std::vector<bool>& is_bound, Relations& relations) {
  const double matches =
      relations[pattern.symbol().index()].expected_matches(known_columns(pattern, is_bound));
  return is_known(pattern, is_bound) ? std::min(matches, 1.0) - 1 : matches;
}

}  // namespace

Join::Join(const Outline& outline, std::optional<std::size_t> trigger, Relations& relations) {
  std::vector<bool> is_bound(outline.action->variables.size());
  std::vector<std::size_t> left(outline.open_patterns);
  std::iota(left.begin(), left.end(), 0);
  if (trigger) {
    add_level(outline, *trigger, is_bound);
    std::erase(left, *trigger);
  }
  while (!left.empty()) {
    const std::size_t slot = std::ranges::min(left, {}, [&](std::size_t candidate) {
      return branching(outline.slots[candidate], is_bound, relations);
    });
    const Term pattern = outline.slots[slot];
    const ColumnIndex& index = relations[pattern.symbol().index()].index(known_columns(pattern, is_bound));
    add_level(outline, slot, is_bound);
    levels_.back().index = &index;
    levels_.back().precedes_trigger = trigger && slot < *trigger;
    std::erase(left, slot);
  }
}

void Join::add_level(const Outline& outline, std::size_t slot, std::vector<bool>& is_bound) {
  Level level{.slot = slot, .pattern = outline.slots[slot]};
  std::vector<Term> untested = outline.inequalities;
  std::erase_if(untested, [&](Term test) { return is_known(test, is_bound); });
  for (const std::size_t variable : variables_of(level.pattern)) {
    if (!is_bound[variable]) level.binds.push_back(variable);
    is_bound[variable] = true;
  }
  std::ranges::copy_if(untested, std::back_inserter(level.inequalities),
                       [&](Term test) { return is_known(test, is_bound); });
  levels_.push_back(std::move(level));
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
    key = ColumnIndex::extend(key, filling.calculator.value(level.pattern[column], filling.bindings));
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
  const auto value = [&](Term side) { return filling.calculator.value(side, filling.bindings); };
  for (const Term test : level.inequalities) {
    if (value(test[0]) == value(test[1])) return;
  }
  filling.slots[level.slot] = row.id;
  extend(depth + 1, newest, filling);
}

}  // namespace retort::planner

#include "engine/calculi/selection.hpp"

#include <optional>
#include <utility>

#include "engine/calculi/applicability.hpp"
#include "engine/calculi/primitive.hpp"
#include "engine/calculi/rules.hpp"

namespace retort::calculi {
namespace {

Selection only(const Transformation* transformation, std::uint32_t place, bool flipped = false) {
  return {{{transformation, nullptr, place, flipped}}, true};
}

/// Whether passing the expression's arguments to the head's patterns would lead straight to Conflict.
bool is_bound_to_fail(Term expression, Term head) {
  std::vector<std::pair<Term, Term>> pending;
  const auto pair_arguments = [&](Term one, Term other) {
    for (std::size_t i = 0; i < one.arguments().size(); ++i) pending.emplace_back(one[i], other[i]);
  };
  pair_arguments(expression, head);
  while (!pending.empty()) {
    const auto [argument, pattern] = pending.back();
    pending.pop_back();
    if (heads_conflict(argument, pattern)) return true;
    if (pattern.is_application() && argument.has_head(pattern.symbol()) && !pattern.symbol().is_algebraic())
      pair_arguments(argument, pattern);
  }
  return false;
}

/// Adds the move with each rule that has a chance on the side that it reads first.
void add_moves(std::vector<Move>& moves, Move move, Term side, std::span<const Rule> rules) {
  for (const Rule& rule : rules) {
    move.rule = &rule;
    if (side.is_variable() || (side.has_head(rule.head.symbol()) && !is_bound_to_fail(side, rule.head)))
      moves.push_back(move);
  }
}

/// A move for a statement on which every rule is bound to fail, so that a trace shows why.
Move failing_move(Move move, Term side, std::span<const Rule> rules) {
  move.rule = nullptr;
  for (const Rule& rule : rules)
    if (move.rule == nullptr && side.has_head(rule.head.symbol())) move.rule = &rule;
  return move;
}

std::vector<Move> moves_of(const Applicable& rules, std::uint32_t place, const Statement& statement,
                           const Program& program, const LinearAxioms& axioms) {
  std::vector<Move> moves;
  if (rules.plain != nullptr) moves.push_back({rules.plain, nullptr, place, rules.flipped});
  if (rules.for_each_rule == nullptr) return moves;

  const Term near = rules.flipped ? statement.right : statement.left;
  const Term far = rules.flipped ? statement.left : statement.right;
  const Symbol head = (near.is_variable() ? far : near).symbol();
  const std::span<const Rule> candidates =
      head.is_function() ? program[head].rules : axioms.of_datatype(head);
  const Move move{rules.for_each_rule, nullptr, place, rules.flipped};
  add_moves(moves, move, near, candidates);
  if (rules.for_each_rule == &mutation_join)
    add_moves(moves, {&mutation_join, nullptr, place, true}, far, candidates);
  if (moves.empty()) moves.push_back(failing_move(move, near, candidates));
  return moves;
}

/// A suspension has its turn just before the statement that demands it.
std::uint64_t turn_of(const Statement& statement, std::uint32_t place, const Roles& roles) {
  return statement.is_suspension() ? 2 * std::uint64_t{roles[statement.right].demander}
                                   : 2 * std::uint64_t{place} + 1;
}

bool is_simplification(const Applicable& rules, const Statement& statement) {
  const bool may_search =
      rules.plain == &primitive && (rules.flipped ? statement.right : statement.left).is_search();
  return rules.for_each_rule == nullptr && !may_search;
}

}  // namespace

Selection Selector::select(const AdmissibleGoal& goal) const {
  const std::vector<Statement>& statements = goal.statements;
  for (std::uint32_t place = 0; place < statements.size(); ++place)
    if (heads_conflict(statements[place].left, statements[place].right))
      return only(statements[place].is_approximation() ? &conflict_approx : &conflict_join, place);

  struct Candidate {
    Applicable rules;
    std::uint32_t place;
    std::uint64_t turn;
  };
  const Roles roles(goal, budget_);
  std::optional<Candidate> first;
  for (const std::uint32_t place : polled_below(statements.size(), budget_)) {
    const Applicable rules = applicable(calculus_, statements[place], goal, roles);
    if (!rules.any()) continue;
    if (is_simplification(rules, statements[place])) return only(rules.plain, place, rules.flipped);
    const std::uint64_t turn = turn_of(statements[place], place, roles);
    if (!first || turn < first->turn) first = {rules, place, turn};
  }
  if (first) return {moves_of(first->rules, first->place, statements[first->place], program_, axioms_)};

  for (std::uint32_t place = 0; place < statements.size(); ++place)
    if (const Transformation* elimination = variable_elimination(statements[place], roles))
      return only(elimination, place);
  return {};
}

}  // namespace retort::calculi

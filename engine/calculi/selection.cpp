#include "engine/calculi/selection.hpp"

#include <optional>
#include <utility>

#include "engine/base/limits/polling.hpp"
#include "engine/calculi/applicability.hpp"
#include "engine/calculi/demand.hpp"
#include "engine/calculi/derived_steps.hpp"
#include "engine/calculi/picking.hpp"
#include "engine/calculi/primitive.hpp"
#include "engine/calculi/rules.hpp"
#include "engine/calculi/settling.hpp"

namespace retort::calculi {
namespace {

Selection only(const Transformation* transformation, std::uint32_t place, bool flipped = false) {
  return {{{transformation, nullptr, place, flipped}}, true};
}

/// What does the work of one of Appendix A's rules in LNCEC.
const Transformation* in_lncec(const Transformation* rule) {
  if (rule == &binding) return &bind_join;
  if (rule == &output_binding) return &bind_approx;
  if (rule == &input_binding) return &pass;
  if (rule == &imitation_join) return &imitation_decomposition_join;
  return rule == &input_imitation ? &imitation_approx : rule;
}

/// A move for a statement on which every rule is bound to fail, so that a trace shows why.
Move failing_move(Move move, Term side, std::span<const Rule> rules) {
  for (const Rule& rule : rules)
    if (move.rule == nullptr && side.has_head(rule.head.symbol())) move.rule = &rule;
  return move;
}

bool is_simplification(const Applicable& rules, const Statement& statement) {
  const bool may_search =
      rules.plain == &primitive && (rules.flipped ? statement.right : statement.left).is_search();
  return rules.for_each_rule == nullptr && !may_search;
}

bool is_small_arithmetic(Term expression) {
  const auto is = [&](Primitive which) { return expression.has_head(builtin::primitive(which)); };
  return (is(Primitive::add) || is(Primitive::subtract) || is(Primitive::multiply)) &&
         expression[0].is_small() && expression[1].is_small();
}

class Selector {
 public:
  Selector(const AdmissibleGoal& goal, Setting& setting)
      : goal_(goal), setting_(setting), roles_(goal, setting.budget) {}

  Selection select() {
    struct Candidate {
      Applicable rules;
      std::uint32_t place;
    };
    std::optional<Candidate> first;
    for (const std::uint32_t place : polled_below(goal_.statements.size(), setting_.budget)) {
      const Statement& statement = goal_.statements[place];
      // Values are joinable exactly if the axioms make them equal.
      if (setting_.uses(CalculusShortCut::settling)) {
        const Verdict verdict = verdict_on(statement, roles_, setting_);
        if (verdict == Verdict::holds) return only(&settle, place);
        if (verdict == Verdict::fails) return {.refutes = true};
      }
      const Applicable rules = rules_for(statement);
      if (!rules.any()) continue;
      if (is_simplification(rules, statement)) return only(rules.plain, place, rules.flipped);
      if (!first || turn_of(place) < turn_of(first->place)) first = {rules, place};
    }
    if (first) return choose(first->rules, first->place);

    for (std::uint32_t place = 0; place < goal_.statements.size(); ++place)
      if (const Transformation* elimination = variable_elimination(goal_.statements[place], roles_))
        return only(elimination, place);
    // Appendix A leaves a produced variable alone. If its operation waits, LNCEC's imitation may yet bind an
    // operand through it.
    for (std::uint32_t place = 0; setting_.calculus == Calculus::lncec && place < goal_.statements.size();
         ++place)
      if (const Applicable rules = applicable(Calculus::lncec, goal_.statements[place], goal_, roles_);
          rules.any())
        return only(rules.plain, place, rules.flipped);
    return {};
  }

 private:
  Applicable rules_for(const Statement& statement) const {
    // Answers count modulo the axioms, so a variable need take only one spelling of its value. LNCEC's
    // Imitation+Mutation gives the others, and is kept where the variable occurs in its own value.
    const bool binds = setting_.calculus == Calculus::lncec && setting_.uses(CalculusShortCut::binding);
    Applicable rules = applicable(binds ? Calculus::binding : setting_.calculus, statement, goal_, roles_);
    // Statements stay true when a produced variable grows, so it may as well have all that is known of it.
    if (setting_.uses(CalculusShortCut::passing) && rules.plain != &elimination_approx && can_pass(statement))
      return {&pass};
    // It takes no time and cannot go wrong, and an accumulator would else leave a suspension for each call.
    if (!rules.any() && is_small_arithmetic(statement.left) && statement.is_suspension() &&
        setting_.uses(CalculusShortCut::speculating))
      return {&primitive};
    if (binds) rules.plain = in_lncec(rules.plain);
    return rules;
  }

  /// A suspension has its turn just before the statement that demands it.
  std::uint64_t turn_of(std::uint32_t place) const {
    const Statement& statement = goal_.statements[place];
    return statement.is_suspension() ? 2 * std::uint64_t{roles_[statement.right].demander}
                                     : 2 * std::uint64_t{place} + 1;
  }

  Selection choose(const Applicable& rules, std::uint32_t place) {
    if (setting_.uses(CalculusShortCut::picking))
      if (std::optional<std::vector<Move>> moves = picks(goal_, place, roles_, setting_))
        return {.moves = *moves, .refutes = moves->empty()};
    std::vector<Move> moves = moves_of(rules, place);
    const Term near = rules.flipped ? goal_.statements[place].right : goal_.statements[place].left;
    // Each rule would begin by demanding this suspension, so no solution leaves it undefined. Evaluated
    // first, it is evaluated once for all of them, and may fail before any is guessed.
    if (moves.size() > 1 && is_call(near) && setting_.uses(CalculusShortCut::needed_arguments))
      if (const std::optional<std::uint32_t> needed = needed_suspension(near, goal_, roles_, setting_))
        return evaluate(*needed);
    return {std::move(moves)};
  }

  Selection evaluate(std::uint32_t place) {
    const Statement& suspension = goal_.statements[place];
    const Applicable rules =
        is_call(suspension.left) ? Applicable{nullptr, &narrowing_approx} : Applicable{&primitive};
    return {moves_of(rules, place), is_simplification(rules, suspension)};
  }

  std::vector<Move> moves_of(const Applicable& rules, std::uint32_t place) {
    std::vector<Move> moves;
    if (rules.plain != nullptr) moves.push_back({rules.plain, nullptr, place, rules.flipped});
    if (rules.for_each_rule == nullptr) return moves;

    const Statement& statement = goal_.statements[place];
    const Term near = rules.flipped ? statement.right : statement.left;
    const Term far = rules.flipped ? statement.left : statement.right;
    const Symbol head = (near.is_variable() ? far : near).symbol();
    const std::span<const Rule> candidates =
        head.is_function() ? setting_.rules.of(head) : setting_.axioms.of_datatype(head);
    const bool passes = head.is_function() && !candidates.empty() && setting_.uses(CalculusShortCut::passing);
    const Move move{passes ? &apply_rule : rules.for_each_rule, nullptr, place, rules.flipped};
    add_moves(moves, move, near, candidates);
    if (rules.for_each_rule == &mutation_join)
      add_moves(moves, {&mutation_join, nullptr, place, true}, far, candidates);
    if (moves.empty()) moves.push_back(failing_move(move, near, candidates));
    return moves;
  }

  /// Adds the move with each rule that has a chance on the side that it reads first.
  void add_moves(std::vector<Move>& moves, Move move, Term side, std::span<const Rule> rules) {
    if (side.is_variable()) {
      for (const Rule& rule : rules) moves.emplace_back(move).rule = &rule;
    } else {
      for (const Rule* rule : viable_rules(side, rules, setting_)) moves.emplace_back(move).rule = rule;
    }
  }

  const AdmissibleGoal& goal_;
  Setting& setting_;
  const Roles roles_;
};

}  // namespace

Selection select(const AdmissibleGoal& goal, Setting& setting) {
  for (std::uint32_t place = 0; place < goal.statements.size(); ++place) {
    const Statement& statement = goal.statements[place];
    if (heads_conflict(statement.left, statement.right))
      return only(statement.is_approximation() ? &conflict_approx : &conflict_join, place);
  }
  return Selector(goal, setting).select();
}

}  // namespace retort::calculi

// The search. Goals are taken up in the order of what their derivations cost. Every move costs something,
// so each goal has its turn; and a mutation costs most, because most mutations lead nowhere new.

#include "engine/calculi/calculi.hpp"

#include <algorithm>
#include <deque>
#include <queue>
#include <stdexcept>
#include <tuple>

#include <absl/container/flat_hash_set.h>

#include "engine/base/limits/within_limits.hpp"
#include "engine/calculi/admissibility.hpp"
#include "engine/calculi/rules.hpp"
#include "engine/calculi/selection.hpp"
#include "engine/language/program/canonical.hpp"

namespace retort {
namespace calculi {
namespace {

/// Simplifications follow one another at no cost, up to this many. Then other goals have a turn.
constexpr std::size_t longest_run = 256;

/// The cheapest derivation goes first. Every step costs something, which makes the search fair. A step that
/// multiplies the goals costs more, and a mutation most, since mutations can go on for ever.
std::uint64_t cost_of(const Move& move, const Selection& selection, const Statement& statement) {
  constexpr std::uint64_t no_choice = 1;
  constexpr std::uint64_t choice_of_rule = 16;
  constexpr std::uint64_t mutation = 48;
  if (selection.simplifies) return choice_of_rule;
  if (selection.moves.size() == 1 || move.rule == nullptr) return no_choice;
  if (move.rule->head.symbol().is_function()) return choice_of_rule;
  // Facing a variable, or on the second side, a mutation mostly respells what another derivation finds.
  const bool respells = move.flipped || statement.left.is_variable() || statement.right.is_variable();
  return respells ? 4 * mutation : mutation;
}

/// A move that is yet to be made.
struct Alternative {
  std::uint64_t cost;
  std::uint64_t arrival;
  std::uint64_t parent;  ///< The number of the goal.
  Term packed_goal;
  const VariableNames* naming;
  Move move;

  bool operator>(const Alternative& other) const {
    return std::tie(cost, arrival) > std::tie(other.cost, other.arrival);
  }
};

class Derivation {
 public:
  Derivation(const Program& program, const Goal& goal, const CalculusOptions& options, Budget& budget,
             const AnswerSink& sink)
      : goal_(goal),
        options_(options),
        sink_(sink),
        setting_{program, budget, {program, options.strategy, budget}},
        selector_(program, options.calculus, budget),
        answers_(program, goal, budget) {}

  SolveResult run() {
    const bool ended = within_limits(setting_.budget, [&] {
      develop(initial_goal(goal_, options_.trace != nullptr), {.rule = "Goal"}, 0);
      while (!frontier_.empty() && result_.status != SolveResult::Status::more) take_up_cheapest();
    });
    if (!ended) result_.status = SolveResult::Status::limit;
    return result_;
  }

 private:
  using Outcome = DerivedGoal::Outcome;

  void take_up_cheapest() {
    setting_.budget.check();
    const Alternative next = frontier_.top();
    frontier_.pop();
    AdmissibleGoal goal = unpack(next.packed_goal);
    if (is_answered(goal)) return;
    if (next.naming != nullptr) goal.naming = *next.naming;
    const DerivedGoal derived = transform(goal, next.move, next.parent);
    develop(std::move(goal), derived, next.cost);
  }

  DerivedGoal transform(AdmissibleGoal& goal, const Move& move, std::uint64_t parent) {
    setting_.budget.take_step();
    Step::take(move, goal, setting_);
    if (move.rule != nullptr && move.rule->head.symbol().is_algebraic()) ++result_.counters.mutations;
    if (options_.checks_steps && !goal.failed)
      if (const auto broken = broken_condition(setting_.program, goal_, goal))
        throw std::logic_error(std::string(move.transformation->name) + " broke " + std::string(*broken));
    return {.number = ++newest_goal_, .parent = parent, .rule = move.transformation->name};
  }

  /// Simplifies the goal until it fails, is solved, or comes to a choice.
  void develop(AdmissibleGoal goal, DerivedGoal derived, std::uint64_t cost) {
    for (std::size_t run = 0; !goal.failed; ++run) {
      const Selection selection = selector_.select(goal);
      if (selection.moves.empty()) return conclude(goal, derived);
      if (!selection.simplifies || run == longest_run) return branch(goal, derived, selection, cost);
      report(goal, derived, Outcome::open);
      derived = transform(goal, selection.moves.front(), derived.number);
    }
    report(goal, derived, Outcome::failed);
  }

  void branch(AdmissibleGoal& goal, const DerivedGoal& derived, const Selection& selection,
              std::uint64_t cost) {
    rename(goal, setting_.program.terms, setting_.budget);
    const Term packed = pack(goal, packed_goals_);
    if (is_answered(goal) || !met_.insert(packed)) return report(goal, derived, Outcome::repeated);
    report(goal, derived, Outcome::open);
    const VariableNames* naming = goal.naming ? &namings_.emplace_back(*goal.naming) : nullptr;
    for (const Move& move : selection.moves)
      frontier_.push({cost + cost_of(move, selection, goal.statements[move.place]), ++arrivals_,
                      derived.number, packed, naming, move});
  }

  void conclude(AdmissibleGoal& goal, const DerivedGoal& derived) {
    rename(goal, setting_.program.terms, setting_.budget);
    if (is_answered(goal)) return report(goal, derived, Outcome::repeated);
    Answer answer{goal.solved, waiting_operations(goal, derived)};
    if (!answers_.insert(answer)) return report(goal, derived, Outcome::repeated);
    report(goal, derived, answer.waiting.empty() ? Outcome::solved : Outcome::waiting);
    if (const auto shown = shown_values(goal); shown && answer.waiting.empty()) answered_.insert(*shown);
    if (!sink_(answer)) result_.status = SolveResult::Status::more;
  }

  /// All else in the goal is solved, so this is also where an operation's deferred error is raised.
  std::vector<Term> waiting_operations(const AdmissibleGoal& goal, const DerivedGoal& derived) {
    std::vector<Term> waiting;
    for (const Statement& statement : goal.statements) {
      for (const Term side : {statement.left, statement.right}) {
        if (!side.has_head(Symbol::Kind::primitive)) continue;
        if (statement.faulty && std::ranges::all_of(operands_of(side), &Term::is_value)) {
          report(goal, derived, Outcome::open);
          setting_.operations.compute(side, *statement.origin);
        }
        waiting.push_back(side);
      }
    }
    return waiting;
  }

  /// The values that an answer would show, once no step can change them.
  std::optional<Term> shown_values(const AdmissibleGoal& goal) const {
    std::vector<Term> shown;
    for (std::size_t index = 0; index < goal.solved.size(); ++index) {
      if (goal_.variables[index].starts_with('_')) continue;
      if (!goal.solved[index].is_ground()) return std::nullopt;
      shown.push_back(goal.solved[index]);
    }
    const Program& program = setting_.program;
    return canonical(program, program.terms.list(shown), setting_.budget);
  }

  bool is_answered(const AdmissibleGoal& goal) const {
    const std::optional<Term> shown = answered_.empty() ? std::nullopt : shown_values(goal);
    return shown && answered_.contains(*shown);
  }

  void report(const AdmissibleGoal& goal, DerivedGoal derived, Outcome outcome) {
    if (outcome == Outcome::repeated) ++result_.counters.duplicates;
    if (!options_.trace) return;
    derived.outcome = outcome;
    derived.text = print(setting_.program, goal_, goal, setting_.budget);
    options_.trace(derived);
  }

  const Goal& goal_;
  const CalculusOptions& options_;
  const AnswerSink& sink_;
  Setting setting_;
  Selector selector_;
  std::priority_queue<Alternative, std::deque<Alternative>, std::greater<>> frontier_;
  TermStore packed_goals_;
  std::deque<VariableNames> namings_;
  LargeMap<Term, std::monostate> met_;
  absl::flat_hash_set<Term> answered_;
  AnswerSet answers_;
  std::uint64_t newest_goal_ = 0;
  std::uint64_t arrivals_ = 0;
  SolveResult result_;
};

}  // namespace
}  // namespace calculi

const char* describe(DerivedGoal::Outcome outcome) {
  switch (outcome) {
    case DerivedGoal::Outcome::failed: return "failed";
    case DerivedGoal::Outcome::repeated: return "repeated";
    case DerivedGoal::Outcome::waiting: return "waiting";
    case DerivedGoal::Outcome::solved: return "solved";
    case DerivedGoal::Outcome::open: break;
  }
  return "open";
}

SolveResult solve_by_calculus(const Program& program, const Goal& goal, const CalculusOptions& options,
                              Context& context, const AnswerSink& sink) {
  return calculi::Derivation(program, goal, options, context.budget, sink).run();
}

}  // namespace retort

// The search. A goal is simplified until it fails, is solved, or needs a defining rule or a mutation. Then it
// is packed, and its moves wait in the frontier.

#include "engine/calculi/calculi.hpp"

#include <algorithm>
#include <deque>
#include <stdexcept>

#include <absl/container/flat_hash_set.h>

#include "engine/base/limits/within_limits.hpp"
#include "engine/calculi/admissibility.hpp"
#include "engine/calculi/frontier.hpp"
#include "engine/calculi/selection.hpp"
#include "engine/calculi/spelling.hpp"
#include "engine/calculi/tuning.hpp"
#include "engine/language/program/canonical.hpp"

namespace retort {
namespace calculi {
namespace {

std::uint64_t cost_of(const Move& move, const Selection& selection, const Statement& statement) {
  if (selection.simplifies) return tuning::choice;  // It ends a long run.
  if (selection.moves.size() == 1) return tuning::forced_step;
  if (!move.is_mutation()) return selection.moves.back().is_mutation() ? tuning::forced_step : tuning::choice;
  const bool respells = move.flipped || statement.left.is_variable() || statement.right.is_variable();
  return respells ? tuning::respelling : tuning::mutation;
}

class Derivation {
 public:
  Derivation(const Program& program, const Goal& goal, const CalculusOptions& options, Budget& budget,
             const AnswerSink& sink)
      : goal_(goal),
        options_(options),
        sink_(sink),
        setting_{program, budget, options.strategy, options.calculus, options.short_cuts},
        // Diving changes only the order in which alternatives are taken.
        frontier_(setting_.uses(CalculusShortCut::diving)),
        answers_(program, goal, budget) {}

  SolveResult run() {
    const bool ended = within_limits(setting_.budget, [&] {
      develop(initial_goal(goal_, options_.trace != nullptr), {.rule = "Goal"}, 0);
      while (status_ != SolveResult::Status::more) {
        const std::optional<Alternative> next = frontier_.take();
        if (!next) break;
        take_up(*next);
      }
    });
    setting_.counters += setting_.operations.counters();
    return {ended ? status_ : SolveResult::Status::limit, setting_.counters};
  }

 private:
  using Outcome = DerivedGoal::Outcome;

  void take_up(const Alternative& next) {
    setting_.budget.check();
    AdmissibleGoal goal = unpack(next.packed_goal);
    if (is_answered(goal)) return;
    if (next.naming != nullptr) goal.naming = *next.naming;
    const DerivedGoal derived = transform(goal, next.move, next.parent);
    develop(std::move(goal), derived, next.cost);
  }

  /// The goal that results is yet to be reported.
  DerivedGoal transform(AdmissibleGoal& goal, const Move& move, std::uint64_t parent) {
    setting_.budget.take_step();
    if (move.is_mutation()) ++setting_.counters.mutations;
    if (move.transformation->spell == nullptr || !options_.trace || options_.traces_briefly)
      return take(goal, move, parent);
    std::optional<DerivedGoal> latest;
    Run spelled{move, goal, setting_, [&](const Move& rule) {
                  if (latest) report(goal, *latest, Outcome::open);
                  latest = take(goal, rule, latest ? latest->number : parent);
                }};
    move.transformation->spell(spelled);
    return *latest;
  }

  DerivedGoal take(AdmissibleGoal& goal, const Move& move, std::uint64_t parent) {
    setting_.budget.check();
    Step::take(move, goal, setting_);
    if (options_.checks_steps && !goal.failed)
      if (const auto broken = broken_condition(setting_.program, goal_, goal))
        throw std::logic_error(std::string(move.transformation->name) + " broke " + std::string(*broken));
    return {.number = ++newest_goal_, .parent = parent, .rule = move.transformation->name};
  }

  /// Simplifies the goal until it fails, is solved, or comes to a choice.
  void develop(AdmissibleGoal goal, DerivedGoal derived, std::uint64_t cost) {
    for (std::size_t run = 0; !goal.failed; ++run) {
      frontier_.charge(goal.statements.size());
      const Selection selection = select(goal, setting_);
      if (selection.refutes) return report(goal, derived, Outcome::refuted);
      if (selection.moves.empty()) return conclude(goal, derived);
      if (!selection.simplifies || run == tuning::longest_run) {
        // On an endless branch the goals grow, and its steps must not count as cheap.
        frontier_.charge((run + 1) * rename(goal, setting_.program.terms, setting_.budget));
        return branch(goal, derived, selection, cost);
      }
      report(goal, derived, Outcome::open);
      derived = transform(goal, selection.moves.front(), derived.number);
    }
    report(goal, derived, Outcome::failed);
  }

  /// The goal is renamed.
  void branch(const AdmissibleGoal& goal, const DerivedGoal& derived, const Selection& selection,
              std::uint64_t cost) {
    const Term packed = pack(goal, packed_goals_);
    if (is_answered(goal) || !met_.insert(packed)) return report(goal, derived, Outcome::repeated);
    report(goal, derived, Outcome::open);
    const VariableNames* naming = goal.naming ? &namings_.emplace_back(*goal.naming) : nullptr;
    for (const Move& move : selection.moves)
      frontier_.add({cost + cost_of(move, selection, goal.statements[move.place]), derived.number, packed,
                     naming, move});
  }

  void conclude(AdmissibleGoal& goal, const DerivedGoal& derived) {
    rename(goal, setting_.program.terms, setting_.budget);
    if (is_answered(goal)) return report(goal, derived, Outcome::repeated);
    Answer answer{goal.solved, waiting_operations(goal, derived)};
    if (!answers_.insert(answer)) return report(goal, derived, Outcome::repeated);
    report(goal, derived, answer.waiting.empty() ? Outcome::solved : Outcome::waiting);
    if (const auto shown = shown_values(goal); shown && answer.waiting.empty()) answered_.insert(*shown);
    if (!sink_(answer)) status_ = SolveResult::Status::more;
  }

  /// All else in the goal is solved, so this is also where an operation's deferred error is raised.
  std::vector<Term> waiting_operations(const AdmissibleGoal& goal, const DerivedGoal& derived) {
    std::vector<Term> waiting;
    for (const Statement& statement : goal.statements) {
      for (const Term side : {statement.left, statement.right}) {
        if (!is_operation(side)) continue;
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
    if (outcome == Outcome::repeated) ++setting_.counters.duplicates;
    if (!options_.trace) return;
    derived.outcome = outcome;
    derived.goal = &goal;
    derived.text = print(setting_.program, goal_, goal, setting_.budget);
    options_.trace(derived);
  }

  const Goal& goal_;
  const CalculusOptions& options_;
  const AnswerSink& sink_;
  Setting setting_;
  Frontier frontier_;
  TermStore packed_goals_;
  std::deque<VariableNames> namings_;
  LargeMap<Term, std::monostate> met_;
  absl::flat_hash_set<Term> answered_;
  AnswerSet answers_;
  std::uint64_t newest_goal_ = 0;
  SolveResult::Status status_ = SolveResult::Status::exhausted;
};

}  // namespace
}  // namespace calculi

const char* describe(DerivedGoal::Outcome outcome) {
  switch (outcome) {
    case DerivedGoal::Outcome::failed: return "failed";
    case DerivedGoal::Outcome::refuted: return "refuted";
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

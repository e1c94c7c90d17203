// What the transformation rules are written with: one statement taken out of a goal, and ways to replace it.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/calculi/calculi.hpp"
#include "engine/calculi/goal.hpp"
#include "engine/calculi/linear_axioms.hpp"
#include "engine/calculi/operations.hpp"
#include "engine/calculi/tabled_rules.hpp"

namespace retort::calculi {

class Step;
struct Run;

struct Transformation {
  std::string_view name;  ///< The paper's, if it is one of its rules.
  void (*apply)(Step&);
  void (*spell)(Run&) = nullptr;  ///< Of a derived step: takes the paper's rules to the same effect.
};

/// One way to transform a goal.
struct Move {
  const Transformation* transformation = nullptr;
  const Rule* rule = nullptr;  ///< The defining rule or linear axiom, if the transformation takes one.
  std::uint32_t place = 0;     ///< Of the statement.
  bool flipped = false;        ///< The statement is a joinability, read from right to left.
  std::uint32_t element = 0;   ///< The position that Pick brings to the front.

  bool is_mutation() const { return rule != nullptr && rule->head.symbol().is_algebraic(); }
};

/// What the steps of one search share.
struct Setting {
  const Program& program;
  Budget& budget;
  const MutationStrategy& strategy;
  Calculus calculus;
  CalculusSwitches short_cuts;
  LinearAxioms axioms{program};
  TabledRules rules{program};
  Operations operations{program, strategy, budget};
  MutationCounters counters;

  bool uses(CalculusShortCut short_cut) const { return short_cuts.is_on(short_cut); }
};

class Step {
 public:
  /// Transforms the goal.
  static void take(const Move& move, AdmissibleGoal& goal, Setting& setting);

  /// False for a call of a function that has no rules.
  bool has_rule() const { return move_.rule != nullptr; }
  bool is_approximation() const { return old_.is_approximation(); }
  std::uint32_t element() const { return move_.element; }
  /// A variant of the move's rule, with fresh variables.
  Rule variant();
  Term fresh_variable();
  /// The term's head, over fresh variables.
  Term imitate(Term term);

  // New statements stand where the old one stood, in the order in which they are added.
  void approximate(Term expression, Term term);
  void join(Term one, Term other);
  void approximate_arguments(Term expression, Term term);
  void join_arguments(Term one, Term other);
  void require(std::span<const Joinability> conditions);
  /// A statement of the old one's kind.
  void restate(Term new_left, Term new_right);
  /// Puts the statement back, marked as faulty.
  void defer_error();

  /// `expression -> pattern`, less all that Pass can do with it.
  void pass(Term expression, Term pattern);
  /// The expression as a data term: each outermost call is suspended, and a fresh variable takes its place.
  Term share(Term expression);

  /// `[variable / value]`, applied once the new statements are in.
  void bind(Term variable, Term value);
  void fail() { goal_.failed = true; }

  Setting& setting;
  const Term left;
  const Term right;
  const AdmissibleGoal& goal() const { return goal_; }

 private:
  Step(const Move& move, AdmissibleGoal& goal, Setting& shared);
  Term make_variable(std::string_view name);
  void wake_producer(Term variable);

  const Move move_;
  AdmissibleGoal& goal_;
  const Statement old_;
  const Span* origin_;  // Of what the move's rule brings in.
  std::vector<Statement> added_;
  Substitution substitution_;
  std::optional<Term> woken_;
};

}  // namespace retort::calculi

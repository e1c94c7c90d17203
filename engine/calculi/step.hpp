// What the transformation rules are written with: one statement taken out of a goal, and ways to replace it.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/calculi/goal.hpp"
#include "engine/calculi/operations.hpp"

namespace retort::calculi {

class Step;

struct Transformation {
  std::string_view name;  ///< The paper's.
  void (*apply)(Step&);
};

/// One way to transform a goal.
struct Move {
  const Transformation* transformation = nullptr;
  const Rule* rule = nullptr;  ///< The defining rule or linear axiom, if the transformation takes one.
  std::uint32_t place = 0;     ///< Of the statement.
  bool flipped = false;        ///< The statement is a joinability, read from right to left.
};

/// What the steps of one search share.
struct Setting {
  const Program& program;
  Budget& budget;
  Operations operations;
};

class Step {
 public:
  /// Transforms the goal.
  static void take(const Move& move, AdmissibleGoal& goal, Setting& setting);

  /// False for a call of a function that has no rules.
  bool has_rule() const { return move_.rule != nullptr; }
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

  /// `[variable / value]`, applied once the new statements are in.
  void bind(Term variable, Term value) { binding_ = {variable, value}; }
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
  std::optional<std::pair<Term, Term>> binding_;
};

}  // namespace retort::calculi

// The delete relaxation of a task's dynamics, as more propositions and *rules*: operators that cost nothing.
//
// - A condition is a proposition for each of its parts, with negation pushed down to the facts. A derived
//   fact follows from its body. A recursive one is false only where its body is, with the recursion cut off.
// - An operator with conditional effects achieves "it was applied". Each effect is a rule that needs that,
//   and its own condition, so the operator's cost is counted once however many of them a plan uses.
// - A comparison is a bound on a linear form, as in numeric subgoaling (Scala, Haslum, Thiébaux and Ramírez,
//   2020). If it is false, some step must move the form towards the bound. An operator achieves that
//   *direction* if it adds a positive amount, and where the amount depends on the state, that is a comparison
//   in turn.
//
// Each of these is necessary in the real task, so a bound on the relaxation is one on the task.
#pragma once

#include <absl/container/flat_hash_set.h>

#include "planner/heuristics/linear_forms.hpp"
#include "planner/heuristics/propositions.hpp"

namespace retort::planner {

class RelaxedDynamics {
 public:
  /// Twice the number of a form, and one more if it is to fall.
  using Direction = std::uint32_t;

  struct Comparison {
    Proposition proposition;
    Rational bound;  ///< That the form must reach in its direction.
    bool is_strict;
    bool holds_if_undefined;
  };

  /// How an operator, or a rule for one of its effects, moves a form.
  struct Push {
    Direction direction;
    OperatorId owner;
    double rate;  ///< By each step, or 0 where that depends on the state.
  };

  struct Rule {
    std::vector<Proposition> preconditions;
    std::vector<Proposition> effects;
    std::vector<Push> pushes;
    /// It leads from a direction to all its comparisons, however far they are.
    bool settles_comparisons = false;
  };

  RelaxedDynamics(PropositionTable& table, const Budget& budget);

  /// Adds propositions that hold together where the condition does.
  void add_conjuncts(Gate condition, std::vector<Proposition>& row) {
    add_conjuncts({condition, true, false}, row);
  }
  /// The same, and `list_true` will tell of them.
  void add_goal(Gate condition, std::vector<Proposition>& row);

  /// Once all the conditions are added: makes the rules for the effects.
  void close();

  void list_true(const Word* state, std::vector<Proposition>& list) const;
  /// Whether it is one of ours that `list_true` never lists.
  bool is_hidden(Proposition proposition) const { return hidden_.contains(proposition); }

  std::size_t directions() const { return 2 * forms_.size(); }
  std::span<const Comparison> comparisons(Direction direction) const {
    return forms_[direction / 2].sides[direction % 2].comparisons;
  }
  /// The form's value, negated if it is to fall.
  Rational progress(Direction direction, const Word* state) const;

  std::vector<Rule> rules;
  /// What each operator achieves beside its rows. It has no preconditions here.
  std::vector<Rule> of_operators;

 private:
  struct Literal {
    Gate gate;
    bool truth;
    bool is_unfolded;  // It is in the body of a recursive derived fact that is to be false.
  };
  struct Side {
    std::optional<Proposition> moved;
    std::vector<Comparison> comparisons;
  };
  struct Form {
    Linear::Terms terms;
    bool is_amount;  // It came from an effect, and from no condition.
    std::array<Side, 2> sides;
  };

  Proposition hidden_proposition();
  Proposition any_of(std::span<const Proposition> alternatives);
  void add_conjuncts(Literal literal, std::vector<Proposition>& row);
  Proposition proposition_for(Literal literal);
  Proposition translate(Literal literal);
  Proposition presence(FactId fact, bool truth);
  Proposition comparison(Gate low, Gate high, bool is_strict, bool truth);
  Proposition positive(Linear amount, bool is_strict, bool holds_if_undefined, bool is_amount);
  Rule& rule_for(OperatorId op, std::vector<Proposition> conditions);
  void add_fact_effects(OperatorId op);
  void add_pushes(Direction direction);
  void add_definition(Literal derived);

  PropositionTable& table_;
  const Encoding& encoding_ = table_.encoding;
  const StateDynamics& dynamics_ = *encoding_.dynamics;
  const Circuit& circuit_ = dynamics_.circuit();
  const Budget& budget_;
  LinearForms linear_;
  absl::flat_hash_set<Proposition> hidden_;
  const Proposition never_ = hidden_proposition();
  absl::flat_hash_map<std::tuple<Gate, bool, bool>, Proposition> known_;
  std::vector<std::pair<Literal, Proposition>> observed_;
  std::vector<Proposition> applied_;  // By operator; `always` until it is needed.
  std::vector<Form> forms_;
  absl::flat_hash_map<Linear::Terms, std::uint32_t> form_numbers_;
  std::deque<Literal> undefined_;   // Derived facts that still lack their rule.
  std::deque<Direction> unpushed_;  // Directions that still lack their achievers.
};

}  // namespace retort::planner

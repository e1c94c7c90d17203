// Grounds the formulas of actions, by partial evaluation on the facts reached so far. An instance whose
// patterns match is evaluated at once, and again whenever a fact that it found absent is reached. So when
// nothing more is reached, what is left of its formulas is right in every situation that a plan can come to.
#pragma once

#include "planner/grounding/action_template.hpp"
#include "planner/grounding/relaxed_view.hpp"

namespace retort::planner {

/// With more derived facts than this, grounding is given up.
constexpr std::size_t most_ground_axioms = 2'000'000;

/// What is left of a problem's formulas. They speak only of facts that change and are reached, of registers,
/// and of the derived atoms in `definitions`.
struct OpenFormulas {
  std::deque<formulas::Outcome> outcomes;  ///< By instance.
  absl::flat_hash_map<Term, Term> goals;  ///< By a condition of the goal, or a fact of it that has registers.
  Term constraint = formulas::yes;
  absl::flat_hash_map<Term, Term> definitions;
};

class OpenSteps {
 public:
  struct Instance {
    std::size_t action;
    absl::InlinedVector<Term, 4> bindings;
    absl::InlinedVector<FactId, 6> slots;
    formulas::Outcome outcome;
    bool is_stale = false;
  };

  /// `reach` is called with each fact that an instance may give, and each key that it may update.
  OpenSteps(const Problem& problem, std::span<const ActionTemplate> templates, const Registers& registers,
            FactTable& facts, PlannerSwitches switches, const Budget& budget,
            std::function<void(Term)> reach);

  void add(std::size_t action, std::span<const Term> bindings, std::span<const FactId> slots);

  /// Call it when a fact joins its relation.
  void announce(NumberedFact fact);

  /// Evaluates again the instances that those facts concern. False if there were none.
  bool refresh();

  /// Some never apply.
  std::deque<Instance>& instances() { return instances_; }
  std::size_t latest_action() const { return latest_action_; }
  std::uint64_t quantifier_instances() const { return interpreter_.instances(); }

  /// Once nothing more is reached, and the outcomes are in place: adds the rest.
  void complete(OpenFormulas& open);

 private:
  void evaluate(RelaxedView::Asker number);
  void check_targets(std::span<const formulas::Change> changes) const;
  void define_atoms_in(Term formula, OpenFormulas& open);

  const Problem& problem_;
  const std::span<const ActionTemplate> templates_;
  const Registers& registers_;
  const Budget& budget_;
  const std::function<void(Term)> reach_;
  RelaxedView view_;
  formulas::Interpreter interpreter_;
  std::deque<Instance> instances_;
  std::vector<RelaxedView::Asker> overtaken_;
  std::vector<RelaxedView::Asker> stale_;
  std::size_t latest_action_ = 0;
  absl::flat_hash_set<Term> searched_;  // For derived atoms.
};

}  // namespace retort::planner

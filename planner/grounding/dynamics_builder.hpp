// From what is left of a problem's formulas to a ground task. Whatever a list of facts can say goes into the
// actions' lists, which all of search understands best, and only the rest into the circuit.
#pragma once

#include "planner/grounding/open_steps.hpp"

namespace retort::planner {

/// Its functions throw `NeedsValue` or `BeyondGround` at what the circuit cannot hold.
class DynamicsBuilder {
 public:
  /// `facts` has the task's, and a fact that is not among them is never there.
  DynamicsBuilder(const Problem& problem, const OpenFormulas& open, const Registers& registers,
                  const absl::flat_hash_map<Term, FactId>& facts, const Budget& budget);

  /// For each instance in turn. The action has what its patterns need.
  void add_action(const formulas::Outcome& outcome, const Action& schema, GroundAction& action);

  /// Adds a condition to a goal.
  void add_to(GroundGoal& goal, Term condition);

  /// Null if nothing was left for it. A condition that was added before may still be added to another goal.
  std::shared_ptr<const Dynamics> finish();

 private:
  Term extract_literals(Term condition, absl::FunctionRef<void(FactId, Count)> require);
  void add_change(const formulas::Change& change, GroundAction& action, std::vector<DynamicEffect>& effects);
  void add_cost(Term cost, const Action& schema, GroundAction& action);
  void find_integral_registers();
  bool is_integral(Term number) const;
  RegisterId register_of(Term value);
  Gate gate_of(Term formula);
  Gate build(Term formula);
  GateKind kind_of(Term formula) const;

  const Problem& problem_;
  const OpenFormulas& open_;
  const Registers& registers_;
  const absl::flat_hash_map<Term, FactId>& facts_;
  const Budget& budget_;
  const formulas::Algebra algebra_;
  std::shared_ptr<Dynamics> dynamics_ = std::make_shared<Dynamics>();
  bool is_needed_ = false;
  absl::flat_hash_map<Term, Gate> gates_;
  absl::flat_hash_map<Term, RegisterId> register_ids_;
  absl::flat_hash_set<Term> fractional_;  // The registers that a step may give a fraction.
  std::vector<Term> atoms_;               // By axiom.
};

}  // namespace retort::planner

// A task's dynamics, on packed states. The registers follow the variables, with one word for an integer and
// two for a fraction, and then comes a bit for each derived fact. Those bits follow from the rest, so they
// tell no states apart, and reading a derived fact is as quick as reading any other.
#pragma once

#include "planner/encoding/variable.hpp"
#include "planner/grounding/dynamics.hpp"

namespace retort::planner {

/// Its functions throw `BeyondGround` if a number does not fit, or a step divides by zero.
class StateDynamics {
 public:
  /// Where a fact is kept. If that is nowhere, it has the count `value` in every state.
  struct Place {
    std::optional<VariableId> id;
    Variable variable;
    Count value = 0;  ///< That a choice has while the fact is there.
  };

  /// `initial` has the variables' words, and gets the rest.
  StateDynamics(std::shared_ptr<const Dynamics> task, std::vector<Place> places, std::vector<Word>& initial);

  const Dynamics& task() const { return *task_; }
  const Circuit& circuit() const { return circuit_; }
  const Place& place(FactId fact) const { return places_[fact]; }

  bool test(Gate condition, const Word* state) const { return test<true>(condition, state); }

  /// These two are for heuristics, which read a gate without its guards. Division by zero is undefined there.
  bool probe(Gate condition, const Word* state) const { return test<false>(condition, state); }
  Rational measure(Gate number, const Word* state) const { return compute<false>(number, state); }

  /// `after` is `before` with the action's lists applied.
  void apply(ActionId action, const Word* before, Word* after) const;

  /// Only the part of that which concerns registers, whether or not the action applies.
  void preview(ActionId action, const Word* before, Word* after) const;

  /// For search, of an action whose cost is not fixed. Throws `NegativeCost`.
  Cost cost(ActionId action, const Word* state) const;

 private:
  template <bool is_strict>
  bool test(Gate gate, const Word* state) const;
  template <bool is_strict>
  Rational compute(Gate gate, const Word* state) const;

  Count count(FactId fact, const Word* state) const;
  void set_count(FactId fact, Count copies, Word* state) const;
  Rational value(RegisterId id, const Word* state) const;
  void set_value(RegisterId id, Rational number, Word* state) const;
  void update(const DynamicEffect& effect, Rational amount, Word* state) const;
  bool is_derived(std::uint32_t axiom, const Word* state) const {
    return (state[first_derived_word_ + axiom / 64] >> axiom % 64 & 1) != 0;
  }
  void order_axioms();
  void derive(Word* state) const;

  std::shared_ptr<const Dynamics> task_;
  const Circuit& circuit_ = task_->circuit;
  std::vector<Place> places_;
  std::vector<std::uint32_t> register_words_;
  std::size_t first_derived_word_ = 0;
  Rows<std::uint32_t> strata_;      // The axioms of each.
  Rows<std::uint32_t> dependents_;  // By axiom: those of its stratum that mention it.
};

/// Visits each gate that this one is computed from, and itself. `enter` says whether to go on below a gate.
template <typename Enter>
void walk_gates(const Circuit& circuit, Gate gate, const Enter& enter) {
  if (!enter(gate)) return;
  for (const Gate operand : circuit.operands(gate)) walk_gates(circuit, operand, enter);
}

}  // namespace retort::planner

// The parts of a ground task that depend on the state in other ways than a list of facts can say: conditions
// with alternatives, numbers, derived facts, and effects and costs that vary. Their formulas are the gates of
// one circuit, in which equal parts are shared, so a task is as large as its ground text and no larger.
#pragma once

#include "engine/base/containers/rows.hpp"
#include "planner/base/rational.hpp"
#include "planner/grounding/ground_actions.hpp"

namespace retort::planner {

using Gate = std::uint32_t;
using RegisterId = std::uint32_t;

enum class GateKind : std::uint8_t {
  // Conditions.
  conjunction,
  disjunction,
  negation,
  holds,    ///< Of a fact.
  derived,  ///< Of an axiom.
  equal,
  less,
  less_equal,
  is_number,
  // Numbers.
  constant,
  count,  ///< Of a fact.
  value,  ///< Of a register.
  choice,
  add,
  subtract,
  multiply,
  quotient,  ///< Undefined by zero. The next three are then an error.
  divide,    ///< Exact.
  floor_divide,
  remainder,
  minimum,
  maximum,
  absolute,
};

class Circuit {
 public:
  static constexpr Gate always = 0;
  static constexpr Gate never = 1;

  Circuit() {
    add(GateKind::conjunction, {});
    add(GateKind::disjunction, {});
  }

  /// `index` is the fact, axiom or register of a leaf.
  Gate add(GateKind kind, std::span<const Gate> operands, std::uint32_t index = 0) {
    nodes_.push_back({kind, index});
    operands_.push_back(operands);
    return nodes_.size() - 1;
  }
  Gate add(Rational constant) {
    constants_.push_back(constant);
    return add(GateKind::constant, {}, constants_.size() - 1);
  }

  std::size_t size() const { return nodes_.size(); }
  GateKind kind(Gate gate) const { return nodes_[gate].kind; }
  std::uint32_t index(Gate gate) const { return nodes_[gate].index; }
  std::span<const Gate> operands(Gate gate) const { return operands_[gate]; }
  Rational constant(Gate gate) const { return constants_[index(gate)]; }

 private:
  struct Node {
    GateKind kind;
    std::uint32_t index;
  };
  std::vector<Node> nodes_;
  Rows<Gate> operands_;
  std::vector<Rational> constants_;
};

/// A number that is part of the state: a fluent of PDDL's, or an argument of a fact that is there once.
struct Register {
  Rational initial;
  bool is_integral = false;  ///< It always has a value, and that is whole.
};

/// A derived fact.
struct GroundAxiom {
  Gate body = Circuit::never;
  std::size_t stratum = 0;
  bool is_recursive = false;
};

struct DynamicEffect {
  /// The last three are on a register, and the others on a fact.
  enum class Kind : std::uint8_t { take, erase, give, ensure, increase, scale, assign };

  bool is_update() const { return kind >= Kind::increase; }

  Kind kind;
  Gate condition;
  std::uint32_t target;
  Gate amount;
};

/// Thrown where search meets a step that costs less than nothing.
struct NegativeCost : Error {
  NegativeCost(ActionId step, Rational exact)
      : Error(Kind::runtime, {{{}, "a step has a negative cost"}}), action(step), cost(exact) {}

  ActionId action;
  Rational cost;
};

struct Dynamics {
  static constexpr Gate fixed_cost = Circuit::never;

  Circuit circuit;
  std::vector<Register> registers;
  std::vector<GroundAxiom> axioms;
  Gate constraint = Circuit::always;  ///< A step applies only if this holds after it.

  // By action.
  std::vector<Gate> guards;  ///< Among them, that all that the effects take is there.
  /// They read the state before the step, and apply in order after the action's lists. No fact is erased
  /// after it is ensured.
  Rows<DynamicEffect> effects;
  /// The exact cost, unless it is `fixed_cost`. The action's own cost is then a lower bound.
  std::vector<Gate> costs;

  Rational cost_scale{1};  ///< From an exact cost to search's.
  bool may_improve = false;
  bool are_gains_free = false;  ///< Otherwise a negative cost throws `NegativeCost`.
};

}  // namespace retort::planner

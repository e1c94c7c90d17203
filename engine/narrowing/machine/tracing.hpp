// What the machine reports of its search when it is traced.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "engine/language/solving/answer.hpp"

namespace retort {

/// A rule that is applied, or an answer that is reached. Steps form a tree, whose root is the goal.
///
/// Values are sketches of a bounded size. Variable 0 stands for a part that is not yet evaluated or is left
/// out, and the others for unbound variables.
struct MachineStep {
  std::uint64_t number = 0;  ///< In the order of reporting, from 1. The goal is 0.
  std::uint64_t parent = 0;  ///< The step before it on its branch.
  std::size_t open_choices = 0;
  const Rule* rule = nullptr;      ///< Null for an answer.
  const Answer* answer = nullptr;  ///< Null for a rule. It may repeat an earlier one.
  std::vector<Term> goal_values;   ///< Of the goal's variables.
  std::vector<Term> rule_values;   ///< Of the variables in the rule's patterns.
};

using MachineTrace = std::function<void(const MachineStep&)>;

}  // namespace retort

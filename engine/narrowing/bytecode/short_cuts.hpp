// The short cuts of the narrowing machine. With all of them off it tries each rule in turn, suspends every
// argument and keeps every choice. Why one is sound is said beside the code that asks for its switch.
#pragma once

#include "engine/base/limits/switches.hpp"

namespace retort {

enum class MachineShortCut {
  // In the compiler.
  definitional_trees,  ///< Rules that match on one argument share its evaluation.
  early_demand,        ///< What all alternatives need is evaluated before they part, and before a guess.
  rule_tests,          ///< A rule that visibly fails leaves no choice point.
  element_hints,       ///< An element that visibly differs from its pattern is not tried.
  joined_results,      ///< In `f(x) == t`, the result is compared as it is made.
  speculation,         ///< Arithmetic on small integers at hand is not suspended.
  running_ahead,       ///< A list's next cells are made early.
  own_arguments,       ///< An argument that only one condition can see counts as part of that condition.

  // In the machine.
  one_proof,           ///< A condition that chose nothing outside itself is not proved again.
  shared_updates,      ///< A suspension whose value is that of another shares its update frame.
  direct_unification,  ///< Data terms are unified without frames.
  native_code,         ///< A long search runs as x86-64 code.
  late_native_code,    ///< Off, it does so from its first step.
  ground_marks,        ///< A cell found to be ground is not searched or interned again.
  rare_collection,     ///< Off, the collector runs every few steps.
  rare_splitting,      ///< Off, the fair search splits a branch every few steps.

  sorted_trees,     ///< A ground multiset or set becomes a balanced tree when it is searched.
  merged_chains,    ///< Elements are merged into a canonical collection, which is not sorted again.
  rare_trees,       ///< Off, even the smallest does.
  table_look_up,    ///< In `f(x) == t`, a ground `t` is looked up among the values of a tabled call.
  rare_reclaiming,  ///< Off, terms are reclaimed after every round.
  keys_first,       ///< A key that a long collection's pattern is sure to need is evaluated before the pick.
  cheap_eagerness,  ///< The operands of a look-up are evaluated early, if that is short and chooses nothing.

  // In the theories.
  closed_first,       ///< Parts with no variable are evaluated before two terms are unified.
  common_elements,    ///< Equal elements on two sides of an equation cancel.
  outgrowing,         ///< A collection that has outgrown a finite one is not followed to its end.
  operand_multisets,  ///< An associative and commutative constructor is matched and unified as a multiset.

  count
};

using MachineSwitches = Switches<MachineShortCut>;

}  // namespace retort

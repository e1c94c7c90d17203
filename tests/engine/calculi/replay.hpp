// Checks a trace against the paper's rules, written down here a second time and without the engine's steps.
#pragma once

#include <optional>
#include <string>

#include "tests/engine/calculi/harness.hpp"

namespace retort::test {

enum class Conditions {
  papers,   ///< As printed, apart from the rule Cycle.
  widened,  ///< Without those that only say when to work: that a variable be demanded, and LNCEC's phases.
};

/// The first goal of the trace that the rule which it names does not make of its parent, if there is one.
std::optional<std::string> first_false_step(const Program& program, Calculus calculus, Conditions conditions,
                                            const Trace& trace);

/// Equal up to the names of variables, the order of statements and the sides of equations.
bool are_variants(const calculi::AdmissibleGoal& one, const calculi::AdmissibleGoal& other);

}  // namespace retort::test

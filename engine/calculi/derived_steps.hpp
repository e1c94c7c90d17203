// Steps that each stand for a run of the paper's rules. derived_steps.cpp takes each at once, and
// spelling.cpp takes the run instead, which ends in the same goal up to the names of variables.
#pragma once

#include "engine/calculi/step.hpp"

namespace retort::calculi {

/// `e -> t`: takes both sides apart through free constructors, and gives each variable of `t` its part of
/// `e`. Calls stay suspended, and so stay shared.
extern const Transformation pass;
/// Narrowing, and then Pass for each argument.
extern const Transformation apply_rule;
/// LNCEC's runs for Appendix A's Binding and Output binding.
extern const Transformation bind_join, bind_approx;
/// Removes an equation whose sides are equal modulo the axioms of multisets and sets.
extern const Transformation settle;
/// Brings the move's element to the front of the collection, and pairs it with the other side's first. The
/// position after the last element stands for the first element of the collection's tail.
extern const Transformation pick;
/// The same in a set, with a copy of the element left among the others.
extern const Transformation pick_and_keep;
/// Makes one element of the first two that are equal in a set of values.
extern const Transformation merge;

/// Whether Pass would change the statement.
bool can_pass(const Statement& statement);

}  // namespace retort::calculi

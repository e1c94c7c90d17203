// Formulas as their author would write them, in YAML or PDDL, with the values of their variables put in.
#pragma once

#include "planner/lifted/problem.hpp"

namespace retort::planner {

/// `bindings` has a value for each variable that no quantifier in the formula binds.
std::string spell_formula(const Problem& problem, Term formula, std::span<const Term> bindings = {});

}  // namespace retort::planner

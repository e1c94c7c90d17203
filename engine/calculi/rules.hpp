// The transformation rules. `_join` is the paper's subscript `==`, and `_approx` its subscript `->`.
// Their side conditions are in applicability.cpp.
#pragma once

#include "engine/calculi/step.hpp"

namespace retort::calculi {

// LNCEC: sections 6.2.1 to 6.2.4.
extern const Transformation decomposition_join, mutation_join, imitation_decomposition_join,
    imitation_mutation_join, narrowing_join;
extern const Transformation decomposition_approx, mutation_approx, imitation_decomposition_approx,
    imitation_mutation_approx, imitation_approx, elimination_approx, narrowing_approx;
extern const Transformation conflict_join, cycle, conflict_approx;
extern const Transformation produced_variable_elimination, identity, non_produced_variable_elimination;

// What Appendix A adds.
extern const Transformation binding, imitation_join, output_binding, input_binding, input_imitation;

}  // namespace retort::calculi

#include "engine/calculi/rules.hpp"

namespace retort::calculi {

// clang-format off

// Rules for ==.

const Transformation decomposition_join{"Decomposition==", [](Step& step) {
  step.join_arguments(step.left, step.right);
}};

const Transformation mutation_join{"Mutation==", [](Step& step) {
  const Rule axiom = step.variant();
  step.approximate_arguments(step.left, axiom.head);
  step.require(axiom.conditions);
  step.join(axiom.body, step.right);
}};

const Transformation imitation_decomposition_join{"Imitation+Decomposition==", [](Step& step) {
  const Term imitation = step.imitate(step.right);
  step.join_arguments(imitation, step.right);
  step.bind(step.left, imitation);
}};

const Transformation imitation_mutation_join{"Imitation+Mutation==", [](Step& step) {
  const Rule axiom = step.variant();
  const Term imitation = step.imitate(axiom.head);
  step.approximate_arguments(imitation, axiom.head);
  step.require(axiom.conditions);
  step.join(axiom.body, step.right);
  step.bind(step.left, imitation);
}};

const Transformation narrowing_join{"Narrowing==", [](Step& step) {
  if (!step.has_rule()) return step.fail();
  const Rule rule = step.variant();
  step.approximate_arguments(step.left, rule.head);
  step.require(rule.conditions);
  step.join(rule.body, step.right);
}};

// Rules for ->.

const Transformation decomposition_approx{"Decomposition->", [](Step& step) {
  step.approximate_arguments(step.left, step.right);
}};

const Transformation mutation_approx{"Mutation->", [](Step& step) {
  const Rule axiom = step.variant();
  step.approximate_arguments(step.left, axiom.head);
  step.require(axiom.conditions);
  step.approximate(axiom.body, step.right);
}};

const Transformation imitation_decomposition_approx{"Imitation+Decomposition->", [](Step& step) {
  const Term imitation = step.imitate(step.right);
  step.approximate_arguments(imitation, step.right);
  step.bind(step.left, imitation);
}};

const Transformation imitation_mutation_approx{"Imitation+Mutation->", [](Step& step) {
  const Rule axiom = step.variant();
  const Term imitation = step.imitate(axiom.head);
  step.approximate_arguments(imitation, axiom.head);
  step.require(axiom.conditions);
  step.approximate(axiom.body, step.right);
  step.bind(step.left, imitation);
}};

const Transformation imitation_approx{"Imitation->", [](Step& step) {
  const Term imitation = step.imitate(step.left);
  step.approximate_arguments(step.left, imitation);
  step.bind(step.right, imitation);
}};

const Transformation elimination_approx{"Elimination->", [](Step& /*step*/) {}};

const Transformation narrowing_approx{"Narrowing->", [](Step& step) {
  if (!step.has_rule()) return step.fail();
  const Rule rule = step.variant();
  step.approximate_arguments(step.left, rule.head);
  step.require(rule.conditions);
  step.approximate(rule.body, step.right);
}};

// Failure rules.

const Transformation conflict_join{"Conflict==", [](Step& step) { step.fail(); }};
const Transformation cycle{"Cycle", [](Step& step) { step.fail(); }};
const Transformation conflict_approx{"Conflict->", [](Step& step) { step.fail(); }};

// Variable elimination: LNCEC's second phase.

const Transformation produced_variable_elimination{"Produced variable elimination", [](Step& step) {
  step.bind(step.right, step.left);
}};

const Transformation identity{"Identity", [](Step& /*step*/) {}};

const Transformation non_produced_variable_elimination{"Non-produced variable elimination", [](Step& step) {
  step.bind(step.left, step.right);
}};

// Appendix A. Its two imitations are LNCEC's, under other side conditions.

const Transformation binding{"Binding", [](Step& step) { step.bind(step.left, step.right); }};
const Transformation imitation_join{"Imitation==", [](Step& step) { imitation_decomposition_join.apply(step); }};
const Transformation output_binding{"Output binding", [](Step& step) { step.bind(step.left, step.right); }};
const Transformation input_binding{"Input binding", [](Step& step) { step.bind(step.right, step.left); }};
const Transformation input_imitation{"Input imitation", [](Step& step) { imitation_approx.apply(step); }};

// clang-format on

}  // namespace retort::calculi

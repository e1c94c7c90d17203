#include "engine/calculi/derived_steps.hpp"

#include <algorithm>

#include "engine/calculi/collection.hpp"
#include "engine/calculi/spelling.hpp"

namespace retort::calculi {
namespace {

void take_rule(Step& step) {
  const Rule rule = step.variant();
  for (std::size_t i = 0; i < rule.head.arguments().size(); ++i) step.pass(step.left[i], rule.head[i]);
  step.require(rule.conditions);
  step.restate(rule.body, step.right);
}

/// The statement's collection with the move's element first, and the others in their order. An element that
/// moves goes through the variables of the axiom, so the calls in the collection become suspensions.
Term with_element_first(Step& step) {
  if (step.element() == 0) return step.left;
  const Symbol cons = step.left.symbol();
  auto [elements, tail] = unchain(cons, step.left, step.setting.budget);
  for (Term& element : elements) element = step.share(element);
  if (step.element() < elements.size()) {
    tail = step.share(tail);
  } else {
    const Term opened = step.imitate(step.left);
    step.approximate(tail, opened);
    elements.push_back(opened[0]);
    tail = opened[1];
  }
  const auto chosen = elements.begin() + step.element();
  std::rotate(elements.begin(), chosen, chosen + 1);
  return step.setting.program.terms.chain(cons, elements, tail, step.setting.budget);
}

void pair_off(Step& step, Term element, Term others) {
  if (step.is_approximation()) {
    step.pass(element, step.right[0]);
    step.pass(others, step.right[1]);
  } else {
    step.join(element, step.right[0]);
    step.join(others, step.right[1]);
  }
}

void take_element(Step& step) {
  const Term collection = with_element_first(step);
  pair_off(step, collection[0], collection[1]);
}

void copy_element(Step& step) {
  const Term collection = with_element_first(step);
  pair_off(step, collection[0], collection);
}

void merge_twins(Step& step) {
  const Symbol cons = step.left.symbol();
  auto [elements, tail] = unchain(cons, step.left, step.setting.budget);
  const auto [first, second] = *first_twins(elements, step.setting);
  elements.erase(elements.begin() + second);
  std::rotate(elements.begin(), elements.begin() + first, elements.begin() + first + 1);
  step.restate(step.setting.program.terms.chain(cons, elements, tail, step.setting.budget), step.right);
}

void bind_left(Step& step) {
  step.bind(step.left, step.right);
}

}  // namespace

const Transformation pass{"Pass", [](Step& step) { step.pass(step.left, step.right); }, spell_pass};
const Transformation apply_rule{"Apply", take_rule, spell_apply_rule};
const Transformation bind_join{"Bind", bind_left, spell_bind_join};
const Transformation bind_approx{"Bind", bind_left, spell_bind_approx};
const Transformation settle{"Settle", [](Step& /*step*/) {}, spell_settle};
const Transformation pick{"Pick", take_element, spell_pick};
const Transformation pick_and_keep{"Pick and keep", copy_element, spell_pick_and_keep};
const Transformation merge{"Merge", merge_twins, spell_merge};

bool can_pass(const Statement& statement) {
  return statement.is_approximation() &&
         (statement.right.is_variable() ? statement.left.is_variable() || is_constructed(statement.left)
                                        : same_free_head(statement.left, statement.right));
}

}  // namespace retort::calculi

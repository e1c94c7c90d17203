#include "engine/calculi/spelling.hpp"

#include <algorithm>

#include "engine/calculi/collection.hpp"
#include "engine/calculi/derived_steps.hpp"
#include "engine/calculi/rules.hpp"
#include "engine/language/program/canonical.hpp"

namespace retort::calculi {
namespace {

/// Applies the rule that `choose` gives to each of the next `count` statements, and to those that come of
/// them. Where it gives none, the statement stays.
template <typename Choose>
void work_off(Run& run, std::size_t count, bool flipped, const Choose& choose) {
  const std::size_t after = run.goal.statements.size() - run.place - count;
  while (run.place + after < run.goal.statements.size()) {
    if (const Transformation* transformation = choose(run.statement())) {
      run.apply(*transformation, flipped);
    } else {
      ++run.place;
    }
  }
}

void pass_on(Run& run, std::size_t count) {
  work_off(run, count, false, [&](const Statement& statement) -> const Transformation* {
    if (!can_pass(statement)) return nullptr;
    if (!statement.right.is_variable()) return &decomposition_approx;
    if (statement.left.is_data() && Roles(run.goal, run.setting.budget)[statement.right].occurrences == 1)
      return &elimination_approx;
    if (run.setting.calculus == Calculus::binding)
      return statement.left.is_data() ? &input_binding : &input_imitation;
    return statement.left.is_variable() ? &produced_variable_elimination : &imitation_approx;
  });
}

Term near_side(const Run& run, bool flipped) {
  return flipped ? run.statement().right : run.statement().left;
}

Collection collection_at(const Run& run, bool flipped) {
  return *collection_of(near_side(run, flipped), run.setting);
}

void mutate(const Run& run, const Rule* axiom, bool flipped) {
  run.apply(run.statement().is_approximation() ? mutation_approx : mutation_join, flipped, axiom);
}

/// `{[a, b | r]} -> {[x | s]}` becomes `a -> x, {[b | r]} -> s`, and both are passed on.
void split_first(Run& run) {
  run.apply(decomposition_approx);
  pass_on(run, 2);
}

/// Each mutation asks the rest of the collection for its first element, so they go in as far as the element,
/// which then passes its neighbours on the way out.
void bring_to_front(Run& run, std::size_t position, bool flipped) {
  if (position == 0) return;
  const Rule* swap = collection_at(run, flipped).swap;
  for (std::size_t depth = 0; depth < position; ++depth) {
    mutate(run, swap, flipped && depth == 0);
    pass_on(run, 1);
  }
  if (run.statement().left.is_algebraic()) {
    split_first(run);
  } else {
    ++run.place;  // The tail has yet to show an element.
  }
  for (std::size_t depth = 1; depth < position; ++depth) split_first(run);
}

void duplicate_first(Run& run, bool flipped) {
  mutate(run, collection_at(run, flipped).duplicate, flipped);
  pass_on(run, 2);
}

void pair_first_elements(Run& run) {
  run.statement().is_approximation() ? split_first(run) : run.apply(decomposition_join);
}

/// Mutates two equal collections of values until their first elements are equal, and their rests too.
void align(Run& run) {
  const auto elements_of = [&](Term collection) {
    std::vector<Term> elements = unchain(collection.symbol(), collection, run.setting.budget).items;
    for (Term& element : elements) element = canonical(run.setting.program, element, run.setting.budget);
    return elements;
  };
  const std::vector<Term> left = elements_of(run.statement().left);
  const std::vector<Term> right = elements_of(run.statement().right);
  bring_to_front(run, std::ranges::find(left, right[0]) - left.begin(), false);
  // Only in sets can one side repeat the element and the other not.
  const bool left_repeats = std::ranges::count(left, right[0]) > 1;
  const bool right_repeats = std::ranges::count(right, right[0]) > 1;
  if (left_repeats != right_repeats) duplicate_first(run, left_repeats);
}

}  // namespace

void spell_pass(Run& run) {
  pass_on(run, 1);
}

void spell_apply_rule(Run& run) {
  run.apply(run.statement().is_approximation() ? narrowing_approx : narrowing_join, run.move.flipped,
            run.move.rule);
  pass_on(run, run.move.rule->head.arguments().size());
}

void spell_bind_join(Run& run) {
  work_off(run, 1, run.move.flipped, [](const Statement& statement) {
    return statement.left.is_variable() && statement.right.is_variable() ? &non_produced_variable_elimination
                                                                         : &imitation_decomposition_join;
  });
}

void spell_bind_approx(Run& run) {
  work_off(run, 1, false, [](const Statement& statement) {
    return statement.right.is_variable() ? &produced_variable_elimination : &imitation_decomposition_approx;
  });
}

void spell_settle(Run& run) {
  work_off(run, 1, false, [&](const Statement& statement) {
    if (statement.left.is_variable()) return &identity;
    if (statement.left != statement.right && statement.left.is_algebraic()) align(run);
    return &decomposition_join;
  });
}

void spell_pick(Run& run) {
  bring_to_front(run, run.move.element, run.move.flipped);
  pair_first_elements(run);
}

void spell_pick_and_keep(Run& run) {
  bring_to_front(run, run.move.element, run.move.flipped);
  duplicate_first(run, run.move.flipped);
  pair_first_elements(run);
}

void spell_merge(Run& run) {
  const bool flipped = run.move.flipped;
  const Term set = near_side(run, flipped);
  const auto [first, second] =
      *first_twins(unchain(set.symbol(), set, run.setting.budget).items, run.setting);
  bring_to_front(run, second, flipped);
  bring_to_front(run, first + 1, flipped);
  mutate(run, collection_at(run, flipped).merge, flipped);
  pass_on(run, 1);
  split_first(run);
  spell_settle(run);
}

}  // namespace retort::calculi

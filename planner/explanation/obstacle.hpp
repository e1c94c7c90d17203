// What keeps an action from applying in a situation.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/base/limits/budget.hpp"
#include "planner/explanation/failure.hpp"
#include "planner/lifted/problem.hpp"

namespace retort::planner {

class FactIndex {
 public:
  /// A *relaxed* situation holds all that can ever be reached, so a fact in it that can change may yet be
  /// absent. The interpreter sees the same situation.
  FactIndex(std::span<const Copies> facts, bool is_relaxed, formulas::Interpreter& interpreter,
            const Budget& budget);

  bool is_relaxed() const { return is_relaxed_; }
  Count count(Term fact) const;
  std::span<const Term> facts_of(Symbol predicate) const;
  formulas::Interpreter& interpreter() const { return interpreter_; }

 private:
  bool is_relaxed_;
  formulas::Interpreter& interpreter_;
  absl::flat_hash_map<Term, Count> counts_;
  absl::flat_hash_map<std::uint32_t, std::vector<Term>> by_predicate_;
};

/// At least one of `missing`, `conditions`, `forbidden` and `failure` holds something.
struct Obstacle {
  /// With the copies that are needed. A variable in a fact stands for anything.
  std::vector<Copies> missing;
  std::vector<Term> conditions;  ///< Those that are false.
  std::vector<Term> forbidden;
  std::optional<Failure> failure;  ///< Of a guard or an effect.
  std::vector<Term> bindings;      ///< As far as they got.
};

/// Of all the ways to fill the unbound variables, what stopped the one that got furthest. Nothing if one way
/// is not stopped at all. The search gives up after a fixed amount of work, with the best that it has.
std::optional<Obstacle> find_obstacle(const Problem& problem, const Action& action,
                                      std::span<const Term> bindings, const FactIndex& situation,
                                      Budget& budget);

/// The translation folds `(= ?x ?y)` into the action's label. This finds what keeps a step from fitting that.
Obstacle unequal_arguments(const Problem& problem, const Action& action, Term label);

/// "needs clear(a) and empty", "forbids closed(bridge)", "needs 5 < 3, and forbids night".
std::string describe(const Problem& problem, const Obstacle& obstacle);

}  // namespace retort::planner

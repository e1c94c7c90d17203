// A *reaction loop* is a function that applies reactions to one of its arguments, its *state*, until none
// fits, and passes its other arguments on unchanged. Each of its rules, or each branch of an `if`, either
// steps or is an *exit*:
//
//     run(m) -> run(step(m))
//     run(m) -> run(once(step(m))) <== not fails(step(m))
//     run({[x, y | rest]}) -> run({[x + y | rest]})
//     run(m) -> result(m) <== fails(step(m))
//     run({[x]}) -> x
//
// Whatever multiset the reactions can reach, the exit's values on it are values of the call.
#pragma once

#include <optional>
#include <vector>

#include "theories/reactions/loops/steps.hpp"

namespace retort::loops {

struct Loop {
  Symbol function;
  std::size_t state;  ///< Its position.
  std::optional<Symbol> wrapper;
  std::vector<Step> steps;  ///< By rank, and each with a reaction.
  /// With the conditions that are left to test on a stable multiset. Its body may be the call again.
  Clause exit;

  bool uses_once = false;  ///< Or some other step is guarded by `fails`. Then the ranks decide the values.
  bool commits = false;    ///< `once` takes every step, so there is one way to the exit.
  bool ends = false;       ///< Every run is known to.
  /// For each parameter: whether the call has no value unless that has a full one, and whether it must be
  /// ground.
  std::vector<bool> is_needed;
  std::vector<bool> is_read;

  bool gives_its_state() const { return exit.conditions.empty() && exit.body == Term::variable(state); }
};

/// Nothing if the function is far from being one. Throws `NearMiss` if it recurses on a multiset and uses
/// `fails` or `once`.
std::optional<Loop> as_loop(const Program& program, Symbol function, const Budget& budget);

}  // namespace retort::loops

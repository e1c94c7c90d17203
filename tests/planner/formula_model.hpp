// Small random problems that use every form of condition, effect and number, in YAML or PDDL. Each piece is
// made together with its naive meaning, which shares no code with the planner.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <gmpxx.h>

namespace retort::planner::test {

struct FormulaModel {
  /// Counts of facts such as "q a b", and the values of PDDL's functions. A count is never 0.
  using State = std::map<std::string, mpq_class>;

  struct Move {
    std::string step;
    mpq_class cost;  ///< A multiple of a half.
    State next;
  };

  FormulaModel(std::uint64_t seed, bool as_pddl);

  std::string text;
  State initial;
  std::function<bool(const State&)> is_allowed;
  std::function<bool(const State&)> is_goal;
  /// To situations that are allowed.
  std::function<std::vector<Move>(const State&)> moves;
  /// Every step that could be written, whether or not it applies.
  std::vector<std::string> steps;
};

}  // namespace retort::planner::test

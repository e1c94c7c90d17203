// Strictness analysis (Mycroft, 1980): finds what a rule evaluates before anything else. Evaluating that
// once, before a choice among rules, spares each alternative from doing it again, which would cost
// exponential time in nested calls.
//
// No answer is lost: no alternative can give a value without that argument's head, and all would share it.
// The analysis errs only towards demanding less, as on recursion and past a bound on its depth.
#pragma once

#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/language/program/program.hpp"

namespace retort::bytecode {

class Demand {
 public:
  explicit Demand(const Program& program) : program_(program) {}

  /// The variables that the rule evaluates first once its patterns have matched.
  std::vector<std::size_t> of_rule(const Rule& rule, int depth = 0);

 private:
  /// Adds the expression's, and says whether evaluation surely goes on after it.
  bool collect(Term expression, std::vector<std::size_t>& variables, int depth);
  std::vector<std::size_t> parameters_of(Symbol function, int depth);

  const Program& program_;
  absl::flat_hash_map<std::uint32_t, std::vector<std::size_t>> parameters_;
};

}  // namespace retort::bytecode

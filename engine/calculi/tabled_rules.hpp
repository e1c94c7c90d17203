// How the calculi take a tabled call. Its own rules may be left recursive, so the narrowing machine finds its
// values, and the calculus picks among them by one rule that stands in for them all:
//
//     f(x1, ..., xn) -> y <== members(solutions(f(x1, ..., xn))) == values, before ++ [y | after] == values
#pragma once

#include <map>
#include <span>

#include "engine/language/program/program.hpp"

namespace retort::calculi {

class TabledRules {
 public:
  explicit TabledRules(const Program& program);

  /// The function's own rules, unless it is tabled.
  std::span<const Rule> of(Symbol function) const {
    return program_[function].is_tabled ? std::span(&rules_.at(function), 1)
                                        : std::span(program_[function].rules);
  }

 private:
  const Program& program_;
  std::map<Symbol, Rule> rules_;
};

}  // namespace retort::calculi

// Evaluates the expressions that have no variables: elements, counts and the ends of ranges.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/narrowing/search/evaluator.hpp"
#include "gamma/input/description.hpp"

namespace retort::gamma {

/// The most elements that the ranges of one item may stand for.
constexpr std::uint64_t most_listed_elements = 1'000'000'000;

class Constants {
 public:
  /// The program gets the functions that the expressions make.
  Constants(Program& program, Budget& budget) : program_(program), budget_(budget) {}

  Term value(const Expression& expression);
  /// `what` names the number in an error: "a count".
  std::int64_t integer(const Expression& expression, std::string_view what);
  std::uint64_t count(const Expression& expression, std::string_view what);

 private:
  Program& program_;
  Budget& budget_;
  std::optional<Evaluator> evaluator_;  // Most programs list only literals, and need none.
};

}  // namespace retort::gamma

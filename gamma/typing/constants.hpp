// Evaluates the expressions that have no variables: elements, counts and the ends of ranges.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/narrowing/search/evaluator.hpp"
#include "gamma/input/description.hpp"

namespace retort::gamma {

/// The most elements that one range or count may stand for.
constexpr std::uint64_t most_listed_elements = 1'000'000'000;

class Constants {
 public:
  /// What one item of a list stands for: `count` copies of its value, or of each integer of a range.
  struct Extent {
    std::uint64_t count = 1;
    std::int64_t first = 0;
    std::int64_t last = 0;

    std::uint64_t length() const { return first <= last ? static_cast<std::uint64_t>(last - first) + 1 : 0; }
  };

  /// The program gets the functions that the expressions make.
  Constants(Program& program, Budget& budget) : program_(program), budget_(budget) {}

  Term value(const Expression& expression);
  Extent extent(const Listed& listed);

 private:
  std::int64_t integer(const Expression& expression, std::string_view what);

  Program& program_;
  Budget& budget_;
  std::optional<Evaluator> evaluator_;  // Most programs list only literals, and need none.
};

}  // namespace retort::gamma

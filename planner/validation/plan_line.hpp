// The syntax of steps.
//
// A step is `(stack a b)`, `stack(a, b)` or `stack a b`, and may run over several lines inside its
// parentheses. Before it may stand a time, `0.5:`, `09:30` or `[0.5]`, or a number, `3.`. After it may stand
// a duration, `[1]`, or a cost, `(1)`. A line may hold several steps, perhaps as a list.
// A comment starts with `;` or `#`.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/base/limits/budget.hpp"
#include "planner/validation/labels.hpp"

namespace retort::planner {

struct PlanLine {
  struct Entry {
    WrittenStep step;
    /// Its parentheses, or a label before it, show that it is meant as a step. Bare words may be prose.
    bool is_marked;
  };
  /// Not yet a `Diagnostic`, which would count the lines before it: a log has many that are no steps.
  struct Flaw {
    Span span;
    std::string cause;
  };

  std::vector<Entry> entries;  ///< If there is a flaw, the last one is as far as it got.
  std::optional<Flaw> flaw;
  bool has_label = false;
  std::string time;    ///< The last one on the line.
  std::string number;  ///< Of `3.` or `3)`.
  std::size_t end;     ///< Where the reading stopped, on the last line that the steps run to.
};

/// Reads from `begin` to the end of that line.
PlanLine read_plan_line(const Excerpt& text, std::size_t begin, const LabelReader& labels,
                        const Budget& budget);

}  // namespace retort::planner

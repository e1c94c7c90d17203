// A *plain* problem has integers only, actions that are flat lists, and a goal that is a list of facts. Its
// actions become rules in the manner of the paper, which need no formulas.
#pragma once

#include "planner/input/description.hpp"

namespace retort::planner {

/// Whether it would be plain, but for its actions' `effects` and `cost` and the values of functions.
bool has_plain_conditions(const Description& description);

/// It is made of variables, objects, integers and operators on those.
bool is_plain(const Formula& formula, const Description& description);

/// Marks the description as plain. A pattern holds no arithmetic, so `needs: cell(x + 1)` becomes `cell(v)`
/// with `v == x + 1`. The reader has made the costs whole.
void make_plain(Description& description);

}  // namespace retort::planner

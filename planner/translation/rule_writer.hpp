// Writes an action of a plain problem as a rule of `execAction`, in the manner of the paper's Example 3.3:
//
//     execAction(Stack(x, y), {[Holding(x1), Clear(y1) | facts]}) -> {[On(x, y), Clear(x), Empty | facts]}
//       <== x == x1, y == y1
#pragma once

#include <string>
#include <vector>

#include "engine/language/syntax/tree.hpp"
#include "planner/input/description.hpp"
#include "planner/input/sorts.hpp"
#include "planner/translation/signature.hpp"

namespace retort::planner {

syntax::Rule write_rule(const Description& description, const Sorts& sorts, const Signature& signature,
                        std::size_t action);

}  // namespace retort::planner

// The operation of a reaction's formulas that each part of a description's stands for.
#pragma once

#include "planner/input/description.hpp"
#include "theories/reactions/formulas/formula.hpp"

namespace retort::planner {

/// For a formula that has an `operation` and operands. A `-` with one operand is a subtraction from 0.
formulas::Op op_for(const Formula& formula);

}  // namespace retort::planner

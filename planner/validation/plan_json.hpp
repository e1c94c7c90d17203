// Reads the plans in the JSON that `retort plan` and `retort validate` print.
#pragma once

#include <vector>

#include "engine/base/context.hpp"
#include "planner/validation/labels.hpp"

namespace retort::planner {

/// The object is `{"plans": [{"steps": [...]}]}`, or one such plan. It runs from `begin` to the end of the
/// file.
std::vector<WrittenPlan> read_json_plans(const Source& source, std::size_t begin, const LabelReader& labels,
                                         Context& context);

}  // namespace retort::planner

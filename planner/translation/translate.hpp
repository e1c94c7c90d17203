// From a description to the program that runs.
#pragma once

#include "engine/limits/context.hpp"
#include "planner/description/description.hpp"
#include "planner/problem/problem.hpp"

namespace retort::planner {

Problem translate(Description description, Context& context);

}  // namespace retort::planner

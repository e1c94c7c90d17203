// From a description to the program that runs.
#pragma once

#include "engine/base/context.hpp"
#include "planner/input/description.hpp"
#include "planner/lifted/problem.hpp"

namespace retort::planner {

Problem translate(Description description, Context& context);

}  // namespace retort::planner

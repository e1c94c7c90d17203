// Lets a derived fact bind an action's variables, as a stored fact does.
//
// Without this, `way(a, b, km)` is tried for every two places and every distance. But it often can hold only
// where one of a few fixed facts does, as with `road(a, b, km) or road(b, a, km)`. Those places are its
// *extent*. The action asks for that as for a type, which its condition implies, so its meaning stays.
#pragma once

#include "engine/base/limits/budget.hpp"
#include "planner/input/description.hpp"

namespace retort::planner {

void bind_by_extents(Description& description, const Budget& budget);

}  // namespace retort::planner

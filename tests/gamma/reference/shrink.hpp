// Makes a failing program smaller, by leaving out one part at a time.
#pragma once

#include <functional>

#include "tests/gamma/reference/sketch.hpp"

namespace retort::gamma::reference {

Sketch shrunk(Sketch sketch, const std::function<bool(const Sketch&)>& fails);

}  // namespace retort::gamma::reference

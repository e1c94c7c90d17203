// The path by which programs written for release 0.1 know this header.
#pragma once

#include "engine/language/solving/strategy.hpp"

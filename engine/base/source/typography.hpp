// Undoes what a word processor or a web page does to code that is pasted from it.
#pragma once

#include "engine/base/limits/budget.hpp"
#include "engine/base/source/source.hpp"

namespace retort {

/// Outside strings, curly quotes, minus signs and special spaces become ASCII, and invisible characters go.
/// A YAML value in straight quotes counts as a string, also where it is folded over several lines.
Excerpt straighten(const Excerpt& code, const Budget& budget);

/// A no-break space, a thin space and their like.
bool is_special_space(char32_t code);
/// A zero-width space, a soft hyphen and their like.
bool is_invisible(char32_t code);

}  // namespace retort

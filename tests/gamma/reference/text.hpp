// Sketches as YAML, and multisets to and from text.
#pragma once

#include <string>
#include <string_view>

#include "tests/gamma/reference/sketch.hpp"

namespace retort::gamma::reference {

std::string as_yaml(const Sketch& sketch);
std::string text_of(const Multiset& multiset);

/// Of elements between commas. It takes off the wrappers that `--emit` puts on.
Multiset parse_multiset(std::string_view text);

}  // namespace retort::gamma::reference

// Users' text as a terminal shows it, for what has to line up.
#pragma once

#include <string>
#include <string_view>

namespace retort {

/// Control characters, line ends among them, become `\x1b` and the like.
std::string printable(std::string_view text);
/// In columns: two for a wide character, and none for a combining one.
std::size_t display_width(std::string_view text);

}  // namespace retort

// Users' text as a terminal shows it.
#pragma once

#include <string>
#include <string_view>

namespace retort {

/// Control characters other than the `kept` ones become `\x1b` and the like, so that they steer no terminal.
std::string printable(std::string_view text, std::u32string_view kept = {});
/// In columns: two for a wide character, and none for a combining one.
std::size_t display_width(std::string_view text);

}  // namespace retort

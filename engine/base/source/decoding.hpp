// Turns bytes, as an editor or a spreadsheet saved them, into the one form of text that every reader takes.
#pragma once

#include <string>
#include <string_view>

#include "engine/base/limits/budget.hpp"
#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/source.hpp"

namespace retort {

/// From UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, to UTF-8 with composed accents and `\n`
/// line ends. A byte that is not UTF-8 is read as Windows-1252, with a warning. A binary file is refused.
Source decode(std::string name, std::string bytes, const Budget& budget, Diagnostics& diagnostics);

/// Refuses a file that starts as no text does.
void refuse_binary(const std::string& name, std::string_view start);

bool is_ascii(std::string_view text);

}  // namespace retort

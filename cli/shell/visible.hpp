// Keeps users' text from steering the terminal.
#pragma once

#include <string>
#include <string_view>

namespace retort::cli {

/// With each control character but tab and line end spelled out, as in `\x1b`.
std::string visible(std::string_view text);

}  // namespace retort::cli

// What Tab offers at the prompt.
#pragma once

#include <string_view>

#include "cli/repl/line_reader.hpp"
#include "engine/language/program/program.hpp"

namespace retort::cli {

/// For the end of the text: a command, a file after `:load`, an option or its value after `:set`, or else one
/// of the program's names.
Completion complete(std::string_view text, const Program& program);

}  // namespace retort::cli

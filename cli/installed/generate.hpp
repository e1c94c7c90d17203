// `retort --generate`: the man page and the shells' completions, made from the commands' own tables.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "cli/options/command.hpp"

namespace retort::cli {

/// `kind` is `man`, `bash`, `zsh` or `fish`.
std::string generate(std::span<const Command> commands, std::string_view kind);

std::string man_page(std::span<const Command> commands);

}  // namespace retort::cli

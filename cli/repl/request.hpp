// What a line at the prompt asks for.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace retort::cli {

struct Request {
  enum class Kind {
    nothing,
    interrupt,
    goal,
    declaration,
    load,
    reload,
    type,
    browse,
    more,
    all,
    help,
    quit
  };

  Kind kind = Kind::nothing;
  std::string text;  ///< The whole line, or what follows a command.
};

/// Throws an input error for an unknown command, or one with the wrong operand.
Request read_request(std::string_view line);

/// With their colons.
std::vector<std::string> command_names();
std::string prompt_help();

}  // namespace retort::cli

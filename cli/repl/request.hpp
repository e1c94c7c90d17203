// What a line at the prompt asks for.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/language/program/program.hpp"
#include "engine/language/syntax/lexer.hpp"

namespace retort::cli {

struct Request {
  enum class Kind {
    nothing,
    interrupt,
    goal,
    declaration,
    block,
    replace,
    forget,
    load,
    reload,
    type,
    browse,
    more,
    all,
    set,
    trace,
    help,
    quit
  };

  Kind kind = Kind::nothing;
  std::string text;     ///< The whole line, or what follows a command.
  bool amends = false;  ///< It is the last request with one more line, and takes its place.
};

/// Throws an input error for an unknown command, or one with the wrong operand. A word such as `quit` is a
/// command unless the program gives it a value.
Request read_request(std::string_view line, const Program& program);

std::string_view trimmed(std::string_view text);
/// Without the `end`, and without their positions.
std::vector<syntax::Token> tokens_of(std::string_view text);

/// With their colons.
std::vector<std::string> command_names();
std::string prompt_help();

}  // namespace retort::cli

// `solve --denote`: the greatest partial values of an expression.
#pragma once

#include "cli/shell/invocation.hpp"
#include "engine/language/program/program.hpp"

namespace retort::cli {

ExitCode print_denotation(Invocation& invocation, Program& program);

}  // namespace retort::cli

// Terms and programs in the language's own syntax. What is printed parses back to an equal term.
#pragma once

#include <span>
#include <string>

#include "engine/language/program/program.hpp"

namespace retort {

/// Elements keep their order, so pass a canonical term to have them sorted. Variable `i` is `names[i]`, and
/// those past the names are `_1`, `_2` and so on. Throws a runtime `Error` for a term that takes more than
/// 256 MiB.
void print_to(std::string& out, const Program& program, Term term, std::span<const std::string> names = {},
              Poller poller = {});
std::string print(const Program& program, Term term, std::span<const std::string> names = {},
                  Poller poller = {});

std::string print(const Program& program, const Joinability& statement, std::span<const std::string> names);
std::string print(const Program& program, const Rule& rule);

/// The user's declarations, with their types, and the goal: a file that `retort solve` runs.
std::string print(const Program& program, const std::optional<Goal>& goal);

}  // namespace retort

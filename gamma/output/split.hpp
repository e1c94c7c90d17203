// Parts a multiset by the constructors of its elements, for `--output-dir`.
#pragma once

#include <map>
#include <string>

#include "engine/language/program/program.hpp"
#include "engine/tables/contents.hpp"

namespace retort::gamma {

/// The keys are the constructors' names, `tuples2` and so on by width, and `values` for all else. No part is
/// empty.
std::map<std::string, Contents> split_by_constructor(const Program& program, Contents contents,
                                                     Poller poller = {});

}  // namespace retort::gamma

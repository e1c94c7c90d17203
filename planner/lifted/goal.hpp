// A problem's data as terms of its program, for `--emit` and the general engines.
#pragma once

#include <span>
#include <string>

#include "planner/lifted/problem.hpp"

namespace retort::planner {

/// A multiset term lists every copy, so it cannot hold as many as a counted situation.
constexpr Count most_listed_facts = 1'000'000;

/// `{[facts | tail]}`. Refuses more than `most_listed_facts`.
Term multiset_of(const Program& program, std::span<const Copies> facts,
                 Term tail = Term::constant(builtin::multiset_nil));

/// The program and a goal whose answers are the plans, as a file that `retort solve` runs.
std::string emit(const Problem& problem);

}  // namespace retort::planner

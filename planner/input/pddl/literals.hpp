// The part of PDDL's logic that Retort reads: conjunctions of atoms and negated atoms.
#pragma once

#include <string_view>
#include <vector>

#include "planner/input/pddl/declarations.hpp"

namespace retort::planner {

struct Literal {
  const Sexpression* atom;  ///< Perhaps an equality, or in an effect an `increase`.
  bool positive;
};

/// Flattens a precondition, goal or effect. Refuses what lies beyond STRIPS, by the construct's name.
std::vector<Literal> literals_of(const Sexpression& formula, const Declarations& declarations);

/// Refuses the list if its first word opens a construct that Retort does not read.
void refuse_if_unsupported(const Sexpression& list);
/// `construct` is in the plural: "numeric fluents".
[[noreturn]] void refuse_unsupported(const Sexpression& list, std::string_view construct);

}  // namespace retort::planner

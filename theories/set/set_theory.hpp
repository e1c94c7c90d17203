// Sets: the multiset axiom, and `cons(x, cons(x, r)) ~ cons(x, r)`.
#pragma once

#include <memory>

#include "engine/language/program/program.hpp"

namespace retort {

/// Null unless the type is a chain with those two axioms and no other.
std::shared_ptr<const Theory> set_theory_for(const Program& program, const Datatype& datatype);

}  // namespace retort

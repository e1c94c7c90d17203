// Multisets: the theory of `cons(x, cons(y, r)) ~ cons(y, cons(x, r))`.
#pragma once

#include <memory>

#include "engine/language/program/program.hpp"

namespace retort {

/// Null unless the type is a chain and that is its one axiom.
std::shared_ptr<const Theory> multiset_theory_for(const Program& program, const Datatype& datatype);

}  // namespace retort

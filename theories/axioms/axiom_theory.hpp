// Any strongly regular axioms, by general mutation.
#pragma once

#include <memory>

#include "engine/language/program/program.hpp"

namespace retort {

std::shared_ptr<const Theory> axiom_theory_for(const Program& program, const Datatype& datatype);

}  // namespace retort

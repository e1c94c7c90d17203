// One spelling for all the terms that the axioms make equal.
#pragma once

#include "engine/program/program.hpp"

namespace retort {

/// The representative of a data term's class, variables counting as constants: multisets and sets are
/// sorted, and sets hold no repeat. Canonical terms are equal modulo the axioms when their words are equal.
Term canonical(const Program& program, Term term);

}  // namespace retort

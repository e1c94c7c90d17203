// One spelling for all the terms that the axioms make equal.
#pragma once

#include "engine/language/program/program.hpp"

namespace retort {

/// The representative of a data term's class, variables counting as constants: multisets and sets are
/// sorted, and sets hold no repeat. Canonical terms are equal modulo the axioms when their words are equal.
Term canonical(const Program& program, Term term, Poller poller = {});

/// Whether some type has axioms other than those of multisets and sets.
bool has_general_axioms(const Program& program);

/// False where a theory gave up on a class in the canonical term, so that an equal term may have another
/// word.
bool is_decided(const Program& program, Term term, Poller poller = {});

}  // namespace retort

// The class of a term under associativity, with or without commutativity. It can be written down directly,
// where applying the axioms would take a time that grows with the fourth power of the term's length.
#pragma once

#include "theories/axioms/classes.hpp"

namespace retort {

/// `parts` are the operands of the constructor on top of `term`, however they are grouped.
TermClass associative_class(TermStore& terms, Term term, std::vector<Term> parts, bool commutes,
                            std::uint64_t effort, const Budget& budget);

}  // namespace retort

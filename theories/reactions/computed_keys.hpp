// Equations by which an index can find the elements of a pattern, although they give no field its value. For
// `p == i / 2` it lists each element under `i / 2`, and is asked for `p`. Databases call that an index on an
// expression.
#pragma once

#include <span>
#include <vector>

#include "engine/language/program/program.hpp"

namespace retort {

/// Whether the condition is an equation whose sides may be computed ahead of their turn.
bool may_serve_as_key(const Program& program, Term condition);

/// The expression, which uses only the pattern's variables, under the harmless conditions on those alone. So
/// `n / d` is not computed where `d != 0` rules the element out. It is then `False`, which does no harm: the
/// index only offers candidates.
Term guarded_by_own(TermStore& terms, Term expression, Term pattern, std::span<const Term> conditions);

struct ComputedKey {
  Term own;    ///< Of the pattern's variables, and more than one of them alone.
  Term other;  ///< Of none of those. Where the pattern's element can react, the two are equal.
};

std::vector<ComputedKey> computed_keys(const Program& program, Term pattern,
                                       std::span<const Term> conditions);

}  // namespace retort

// Divides elements among relations by their constructors, so that only the cells below those are stored.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/language/terms/store.hpp"

namespace retort::compiled {

/// Shapes, as in `Table`, such that each pattern is an instance of one and no element fits two. So whatever
/// matches a pattern is in that pattern's relation, and an element that fits no shape can never react.
std::vector<Term> shapes_for(TermStore& terms, std::span<const Term> patterns);

/// The constructors that every value of the expression has.
Term shape_of_product(TermStore& terms, Term expression);

/// Whether some value could fit both. A variable or a call may stand for anything.
bool overlap(Term a, Term b);

/// The parts of the term that stand where the shape has its cells; nothing unless it has the whole shape.
std::optional<std::vector<Term>> cells_of(Term shape, Term term);

}  // namespace retort::compiled

// Takes one element from a collection on the narrowing machine, as the mutation strategy directs.
#pragma once

#include "theories/multiset/collection.hpp"

namespace retort {

/// Gives `cons(element, the others)` for each element in turn. It evaluates the spine only once the elements
/// before have been tried, so the collection may be endless; an unbound tail supplies a new element last.
void pick_element(Machine& machine, const CollectionTheory& theory, Term collection, Term hint);

}  // namespace retort

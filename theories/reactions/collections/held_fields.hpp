// Finds the fields of elements that may hold handles in place of collections, and rewrites a stage for that.
//
// A *field* is a path through constructors from the top of an element. It is *held* if some product builds a
// collection there or copies one from a held field, and the engine never needs the collection's identity:
// each pattern that reaches the field has `{}` there or a variable of its own, none passes on a part that
// contains it, and nothing is derived there. Every use of such a variable becomes `term_of(v)`, and what a
// product puts there `handle_of(e)`, so the reactions mean what they did, and the planner sees two opaque
// operators. A held field may always hold a term too, so the input needs no conversion.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "engine/tables/contents.hpp"
#include "theories/reactions/reaction.hpp"

namespace retort {

struct HeldFields {
  /// The element or cell with each handle replaced by its image.
  Term map_handles(TermStore& terms, Term value, const std::function<Term(Term)>& image) const;
  void map_handles(TermStore& terms, Contents& contents, const std::function<Term(Term)>& image) const;

  std::vector<Reaction> reactions;
  std::size_t depth = 0;  ///< No handle lies under more constructors than this.
};

/// Nothing if no field is held.
std::optional<HeldFields> hold_fields(const Program& program, std::span<const Reaction> reactions);

/// The expression with no `term_of` or `handle_of`.
Term without_handles(TermStore& terms, Term expression);

}  // namespace retort

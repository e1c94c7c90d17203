// Finds the reactions that an element may take part in, so that a large stage does not ask each of them.
#pragma once

#include <span>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "theories/reactions/reaction.hpp"
#include "theories/reactions/store/short_cuts.hpp"

namespace retort {

class ReactionIndex {
 public:
  /// A reaction is listed under its label, or else under each of its patterns: a plain ground one matches
  /// only itself, one with a free constructor on top only elements with that constructor, and any other may
  /// match anything.
  ReactionIndex(std::span<const Reaction> reactions, StoreSwitches switches);

  /// In order, and perhaps with some that the element does not fit. The list lasts until the next call.
  std::span<const std::size_t> reactions_for(Term element) {
    return by_element_.empty() && by_head_.empty() ? for_any_ : look_up(element);
  }

 private:
  using Reactions = std::vector<std::size_t>;

  Reactions& list_for(Term pattern);
  const Reactions& look_up(Term element);

  absl::flat_hash_map<Term, Reactions> by_element_;
  absl::flat_hash_map<std::uint32_t, Reactions> by_head_;
  Reactions for_any_;
  Reactions found_;
};

}  // namespace retort

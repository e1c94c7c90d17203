// What a schedule tells of the reactions that it has run.
#pragma once

#include <string>
#include <vector>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/terms/term.hpp"

namespace retort {

struct ReactionReport {
  std::uint64_t tried = 0;  ///< Rows offered to its patterns.
  std::uint64_t fired = 0;
  double seconds = 0;
  std::vector<std::string> plan;  ///< Lines that give the join order and the indexes.
  bool tries_every_pair = false;  ///< No index narrows the search for some partner.
};

/// A condition or product failed, as on a division by zero.
struct ReactionFailure {
  std::size_t reaction;
  std::vector<Term> elements;  ///< Those that filled `taken`, then `kept`.
  Error cause;
};

}  // namespace retort

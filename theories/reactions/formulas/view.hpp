// What formulas see of a multiset. A view may be of one multiset, or of many at once: it then answers with an
// open formula wherever they differ.
#pragma once

#include <exception>
#include <vector>

#include "theories/reactions/formulas/background.hpp"

namespace retort::formulas {

/// Thrown where a formula needs a value, and has one that is open: as the end of a range, say.
struct NeedsValue : std::exception {};

class View {
 public:
  virtual ~View() = default;

  /// An integer, or an open formula.
  virtual Term copies(Term element) = 0;

  /// Adds each element that fits the pattern, and may be there.
  virtual void list(Term pattern, std::vector<Term>& elements) = 0;

  /// Adds each element that may be there.
  virtual void list_all(std::vector<Term>& elements) = 0;

  /// Whether the atoms of this predicate have one truth in all the multisets. Otherwise they stay open.
  virtual bool settles(const Definition& /*definition*/) const { return true; }
};

inline bool has_wildcard(Term pattern) {
  return std::ranges::count(pattern.arguments(), wildcard) != 0;
}

inline bool fits(Term pattern, Term element) {
  return pattern.symbol() == element.symbol() &&
         std::ranges::equal(pattern.arguments(), element.arguments(),
                            [](Term wanted, Term found) { return wanted == wildcard || wanted == found; });
}

}  // namespace retort::formulas

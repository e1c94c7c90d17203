// The stable multisets that a search has found.
#pragma once

#include <deque>
#include <vector>

#include <absl/container/btree_set.h>

#include "gamma/selection.hpp"
#include "gamma/translation/translation.hpp"

namespace retort::gamma {

/// Throws `Stopped` at a limit, and then leaves the elements useless.
void sort_elements(std::vector<Counted>& elements, const Budget& budget);

/// They are kept in order as they come, since a limit leaves no time to sort them.
class Results {
 public:
  Results(const Translation& translation, Budget& budget)
      : translation_(translation),
        budget_(budget),
        output_(*translation.program, translation.output, budget) {}

  /// The elements are wrapped, and each occurs in one place. Only those of `output` are kept.
  void add(std::vector<Counted> elements);
  /// Unwrapped, in the order of their sorted lists.
  std::vector<Contents> take() &&;

 private:
  using Elements = std::vector<Counted>;
  struct ListLess {
    bool operator()(const Elements* one, const Elements* other) const;
  };

  const Translation& translation_;
  const Budget& budget_;
  Selection output_;
  std::deque<Elements> found_;
  absl::btree_set<Elements*, ListLess> order_;
};

}  // namespace retort::gamma

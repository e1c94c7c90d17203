// Which relations a stage has.
#pragma once

#include <optional>
#include <vector>

#include "engine/language/terms/term.hpp"

namespace retort::compiled {

/// The relations are numbered: those that patterns match, whose shapes do not overlap; then the *hidden*
/// ones, whose rows are no elements; then those that only collect products.
struct Layout {
  struct Entry {
    Term shape;
    bool is_counted = false;  ///< A row stands for any number of copies.
    /// A hidden relation holds the vacancies of this one, and each serves one search. Otherwise it is the
    /// *unit*, whose one row drives a reaction that has no pattern.
    std::optional<std::size_t> vacancies_of;
  };

  bool is_hidden(std::size_t relation) const { return relation >= matched && relation < matched + hidden; }
  bool only_collects(std::size_t relation) const { return relation >= matched + hidden; }

  std::vector<Entry> relations;
  std::size_t matched = 0;
  std::size_t hidden = 0;
};

}  // namespace retort::compiled

#include "theories/reactions/compiler/datalog/extents.hpp"

namespace retort::compiled {
namespace {

using Extents = std::vector<std::vector<Extent>>;

Extent extent_of_cell(Term cell, const Form& form, const Extents& extents) {
  if (cell.is_small()) return {true, cell.as_small(), cell.as_small()};
  Extent common{false, Term::least_small, Term::largest_small};
  for (const Slot& slot : form.slots) {
    for (std::size_t column = 0; column < slot.cells.size(); ++column) {
      const Extent& source = extents[slot.relation][column];
      if (slot.cells[column] == cell && source.all_small)
        common = {true, std::max(common.least, source.least), std::min(common.greatest, source.greatest)};
    }
  }
  return common;
}

/// Says whether it has grown.
bool widen(Extent& extent, const Extent& more) {
  if (!extent.all_small || (more.all_small && more.least > more.greatest)) return false;
  const Extent before = extent;
  extent = {more.all_small, std::min(extent.least, more.least), std::max(extent.greatest, more.greatest)};
  return !extent.all_small || extent.least != before.least || extent.greatest != before.greatest;
}

}  // namespace

std::vector<std::vector<Extent>> reachable_extents(const Plan& plan, Store& store) {
  Extents extents(store.size());
  for (std::size_t relation = 0; relation < store.size(); ++relation)
    for (std::size_t column = 0; column < store[relation].width(); ++column)
      extents[relation].push_back(store.spread(relation, column).extent);
  for (bool grew = true; std::exchange(grew, false);)
    for (const Form& form : plan.forms)
      for (const Addition& derived : form.derived)
        for (std::size_t column = 0; column < derived.cells.size(); ++column)
          grew |=
              widen(extents[*derived.relation][column], extent_of_cell(derived.cells[column], form, extents));
  return extents;
}

}  // namespace retort::compiled

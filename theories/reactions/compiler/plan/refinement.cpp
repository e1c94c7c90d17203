#include "theories/reactions/compiler/plan/refinement.hpp"

#include <algorithm>

#include <absl/container/flat_hash_set.h>

#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/columns/shapes.hpp"
#include "theories/reactions/compiler/plan/symmetry.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {
namespace {

/// For each matched relation, whether its repeats outnumber its different elements, and are more than a few.
std::vector<bool> has_many_copies(const Layout& layout, const Contents& contents) {
  std::vector<double> surplus(layout.matched, -tuning::least_counted_repeats);
  if (std::ranges::all_of(contents.counted, [](const Counted& copies) { return copies.count <= 2; }))
    return std::vector<bool>(layout.matched);
  const auto add = [&](Term shape, double repeats) {
    for (std::size_t i = 0; i < layout.matched; ++i)
      if (overlap(layout.relations[i].shape, shape)) surplus[i] += repeats;
  };
  for (const Counted& copies : contents.counted) add(copies.element, static_cast<double>(copies.count) - 2);
  for (const Table& table : contents.tables) add(table.shape, -static_cast<double>(table.rows()));
  for (const Range& range : contents.ranges) add(range.shape, -static_cast<double>(range.rows()));
  std::vector<bool> many(layout.matched);
  for (std::size_t i = 0; i < many.size(); ++i) many[i] = surplus[i] > 0;
  return many;
}

bool is_mostly_repeats(const Table& table) {
  if (table.rows() < tuning::sampled_cells) return false;
  absl::flat_hash_set<std::uint64_t> seen;
  for (std::size_t i = 0; i < tuning::sampled_cells; ++i) {
    std::uint64_t hash = 0;
    for (const Table::Column& column : table.columns)
      hash = Term::mix(hash + 1) ^ column[Term::mix(i + 1) % table.rows()].word();
    seen.insert(hash);
  }
  return seen.size() * tuning::rows_per_repeated_element <
         std::min(table.rows(), tuning::sampled_cells * tuning::rows_per_repeated_element / 2);
}

/// Whether a table fills the relation with a few elements over and over, each of which some condition would
/// refuse again for each partner.
bool is_scanned_in_vain(const Forms& all, std::size_t relation, const Contents& contents) {
  const auto tests_pairs = [&](const Form& form) {
    return form.slots.size() > 1 && !form.conditions.empty() &&
           std::ranges::count(form.slots, relation, &Slot::relation) != 0;
  };
  return std::ranges::any_of(all.forms, tests_pairs) &&
         std::ranges::any_of(contents.tables, [&](const Table& table) {
           return table.shape == all.layout.relations[relation].shape && is_mostly_repeats(table);
         });
}

/// Says whether that is news.
bool count_targets(const Addition& addition, Layout& layout) {
  bool is_new = false;
  for (std::size_t i = 0; i < layout.relations.size(); ++i)
    if (addition.relation ? addition.relation == i
                          : i < layout.matched && overlap(addition.shape, layout.relations[i].shape))
      is_new |= !std::exchange(layout.relations[i].is_counted, true);
  return is_new;
}

void choose_counted(Forms& all, const Contents& contents, CompiledSwitches switches) {
  Layout& layout = all.layout;
  const std::vector<bool> many = has_many_copies(layout, contents);
  for (std::size_t i = 0; i < layout.matched; ++i)
    layout.relations[i].is_counted = many[i] || !switches.is_on(CompiledShortCut::counting_threshold) ||
                                     is_scanned_in_vain(all, i, contents);
  for (const Form& form : all.forms) {
    for (const Slot& slot : form.slots) {
      const auto is_twin = [&](const Slot& other) {
        return !other.shared && other.relation == slot.relation && other.pattern == slot.pattern;
      };
      if (slot.copies > 1 || std::ranges::count_if(form.slots, is_twin) > tuning::most_uncounted_twins)
        layout.relations[slot.relation].is_counted = true;
    }
    for (const Addition& addition : form.additions)
      if (addition.count != Term::small(1)) count_targets(addition, layout);
  }
  // What fires in bulk makes its products in bulk.
  for (bool gained = true; std::exchange(gained, false);) {
    for (const Form& form : all.forms) {
      const auto takes_a_row = [&](const Slot& slot) {
        return slot.removed && !layout.relations[slot.relation].is_counted;
      };
      if (std::ranges::none_of(form.slots, &Slot::removed) || std::ranges::any_of(form.slots, takes_a_row))
        continue;
      for (const Addition& addition : form.additions) gained |= count_targets(addition, layout);
    }
  }
}

void merge_twins(Form& form, const Layout& layout) {
  for (std::size_t i = form.slots.size(); i-- > 0;) {
    const Slot& slot = form.slots[i];
    const auto first = std::ranges::find_if(form.slots, [&](const Slot& other) {
      return other.pattern == slot.pattern && other.removed == slot.removed && !other.shared;
    });
    if (slot.shared || !layout.relations[slot.relation].is_counted || &*first == &slot) continue;
    first->copies =
        std::min<std::uint64_t>(first->copies + slot.copies, Term::largest_small + std::uint64_t{1});
    first->origins.insert(first->origins.end(), slot.origins.begin(), slot.origins.end());
    form.slots.erase(form.slots.begin() + i);
    // A leader is the first of its twins.
    if (form.leader > i) --*form.leader;
  }
}

/// Whether the value is as long as its operands together. Folding such values into one row would intern every
/// partial result, which takes quadratic room; sent to the back of the queue, they meet others of their size.
bool compounds(Term value) {
  return has_subterm(value, Term::Node::has_call, [&](Term part) {
    const bool joins = is_call_of(part, Primitive::multiply) || is_call_of(part, Primitive::concatenate) ||
                       part.has_head(builtin::append);
    return joins && !part[0].is_ground() && !part[1].is_ground() &&
           variables_of(part[0]) != variables_of(part[1]);
  });
}

std::vector<Update> updates_between(const Slot& slot, const Addition& addition) {
  std::vector<Update> updates;
  for (std::size_t column = 0; column < slot.cells.size(); ++column)
    if (slot.cells[column] != addition.cells[column]) updates.push_back({column, addition.cells[column]});
  return updates;
}

/// Lets one product take over the row of the removed slot that it resembles most. The multiset is the same as
/// if one row went and another came. What an update may let react anew is the concern of changes.hpp.
bool reuse_a_row(Form& form, const Layout& layout) {
  Slot* best_slot = nullptr;
  auto best = form.additions.end();
  std::vector<Update> fewest;
  for (auto addition = form.additions.begin(); addition != form.additions.end(); ++addition) {
    const auto is_shared = [&](const Slot& slot) {
      return slot.shared && slot.relation == addition->relation;
    };
    if (!addition->relation || !addition->is_single() || layout.relations[*addition->relation].is_counted ||
        std::ranges::any_of(form.slots, is_shared))
      continue;
    const auto rivals = std::ranges::count_if(
        form.slots, [&](const Slot& slot) { return slot.removed && slot.relation == addition->relation; });
    if (rivals > std::ranges::count(form.additions, addition->relation, &Addition::relation) &&
        std::ranges::any_of(addition->cells, compounds))
      continue;
    for (Slot& slot : form.slots) {
      if (!slot.removed || slot.relation != addition->relation) continue;
      std::vector<Update> updates = updates_between(slot, *addition);
      if (best_slot != nullptr && updates.size() >= fewest.size()) continue;
      best_slot = &slot;
      best = addition;
      fewest = std::move(updates);
    }
  }
  if (best_slot == nullptr) return false;
  best_slot->removed = false;
  best_slot->updates = std::move(fewest);
  form.additions.erase(best);
  return true;
}

}  // namespace

void refine(TermStore& terms, Forms& all, const Contents& contents, CompiledSwitches switches) {
  choose_counted(all, contents, switches);
  for (Form& form : all.forms) {
    merge_twins(form, all.layout);
    // A search that waits for lesser priorities must find its rows as they were, or gone.
    const bool may_update =
        switches.is_on(CompiledShortCut::update_in_place) && form.source->priority.empty();
    while (may_update && reuse_a_row(form, all.layout)) {
    }
    for (std::size_t slot = 0; slot < form.slots.size(); ++slot) form.slots[slot].symmetry = slot;
    const auto is_ordinary = [&](const Slot& slot) {
      return !slot.shared && !all.layout.relations[slot.relation].is_counted;
    };
    if (switches.is_on(CompiledShortCut::symmetry) && form.further_tests.empty() &&
        std::ranges::all_of(form.slots, is_ordinary))
      find_symmetries(terms, form);
  }
}

bool has_uncounted_copies(const Layout& layout, const Contents& contents) {
  const std::vector<bool> many = has_many_copies(layout, contents);
  for (std::size_t i = 0; i < layout.matched; ++i)
    if (many[i] && !layout.relations[i].is_counted) return true;
  return false;
}

}  // namespace retort::compiled

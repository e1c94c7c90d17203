// Reactions restated over relations: which rows they meet, and how they change them.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "engine/base/limits/budget.hpp"
#include "theories/reactions/batch.hpp"
#include "theories/reactions/compiler/columns/layout.hpp"
#include "theories/reactions/compiler/short_cuts.hpp"
#include "theories/reactions/reaction.hpp"

namespace retort::compiled {

struct Update {
  std::size_t column;
  Term value;
};

/// One pattern. If it is taken and a product has its shape, the row stays and its changed cells are updated.
struct Slot {
  Term pattern;
  std::size_t relation;
  std::vector<Term> cells;  ///< What is left of the pattern for each column.
  bool removed = false;
  bool shared = false;  ///< Its row may fill other slots too.
  /// The reaction's patterns that it stands for. In a counted relation equal ones are one slot.
  std::vector<std::size_t> origins;
  std::uint64_t copies = 1;
  std::vector<Update> updates;
  /// The first slot that can trade elements with this one without changing whether the reaction applies.
  std::size_t symmetry = 0;
};

/// A product that needs a row of its own, or with ranges several.
struct Addition {
  bool is_single() const { return count == Term::small(1) && ranges.empty(); }

  std::optional<std::size_t> relation;  ///< Empty if that depends on the cells' values.
  Term shape;
  std::vector<Term> cells;
  Term count = Term::small(1);
  std::vector<Batch::Range> ranges;
};

/// No row may fill this slot and meet the conditions.
struct Forbidden {
  Slot slot;
  std::vector<Term> conditions;
  std::vector<std::size_t> needs;  ///< The variables that are not its own.
  bool is_speculable;
};

/// A reaction or one of its variants for a vacancy, or one case of those if a product chooses its constructor
/// with `if`.
struct Form {
  /// Whether a slot's cell must be compared: it is more than a variable, or one that stands elsewhere too.
  bool constrains(Term cell) const { return !cell.is_variable() || cells_with[cell.variable_index()] > 1; }
  /// Only its slots, conditions and additions say when it applies and what it does.
  bool only_rewrites() const;

  std::size_t reaction;
  const Reaction* source;
  std::size_t variables;
  std::vector<std::size_t> cells_with;  ///< For each variable, how many cells of the slots hold it.
  /// Those taken, then those kept, then those present. Last comes a vacancy, or with no other the unit.
  std::vector<Slot> slots;
  std::vector<Term> conditions;
  std::vector<Forbidden> absences;
  std::vector<Term> last_conditions;  ///< Tested after the absences.
  std::vector<Addition> additions;
  std::vector<Addition> derived;
  std::vector<Term> partial_products;  ///< They may have no value, and then the reaction does not apply.
  /// All else that decides whether and when it applies: absences, what a derivation derives, and the like.
  std::vector<Term> further_tests;
  /// For a variant: the reaction's own form for the same case.
  std::optional<std::size_t> original;
  std::optional<std::size_t> leader;  ///< The slot that settles the priority.
  bool yields = false;                ///< A firing may enable one of a lesser priority.
};

struct Forms {
  Layout layout;
  std::vector<Form> forms;
  std::deque<Reaction> variants;
};

/// No slot is updated in place yet, and none is known to be symmetric: see `refine`.
Forms forms_of(const Program& program, std::span<const Reaction> reactions, CompiledSwitches switches,
               const Budget& budget);

}  // namespace retort::compiled

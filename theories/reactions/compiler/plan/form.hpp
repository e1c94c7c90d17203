// Reactions restated over relations: which rows they meet, and how they change them. No data is needed yet.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/base/limits/budget.hpp"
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
  std::vector<Update> updates;
  /// The first slot that can trade elements with this one without changing whether the reaction applies.
  std::size_t symmetry = 0;
};

/// A product that needs a row of its own.
struct Addition {
  std::optional<std::size_t> relation;  ///< Empty if that depends on the cells' values.
  Term shape;
  std::vector<Term> cells;
};

/// A reaction, or one case of it if a product chooses its constructor with `if`.
struct Form {
  /// Whether a slot's cell must be compared: it is more than a variable, or one that stands elsewhere too.
  bool constrains(Term cell) const { return !cell.is_variable() || cells_with[cell.variable_index()] > 1; }

  std::size_t reaction;
  std::size_t variables;
  std::vector<std::size_t> cells_with;  ///< For each variable, how many cells of the slots hold it.
  std::vector<Slot> slots;              ///< Those taken, then those kept.
  std::vector<Term> conditions;
  std::vector<Addition> additions;
  std::vector<Term> partial_products;  ///< They may have no value, and then the reaction does not apply.
};

struct Forms {
  /// One for each relation. The first `matched` are those of the patterns; the others only collect products.
  std::vector<Term> shapes;
  std::size_t matched = 0;
  std::vector<Form> forms;
};

Forms forms_of(const Program& program, std::span<const Reaction> reactions, CompiledSwitches switches,
               const Budget& budget);

}  // namespace retort::compiled

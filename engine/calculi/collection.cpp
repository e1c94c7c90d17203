#include "engine/calculi/collection.hpp"

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "engine/language/program/canonical.hpp"
#include "engine/language/program/theory.hpp"

namespace retort::calculi {

std::optional<Collection> collection_of(Term term, const Setting& setting) {
  if (!term.is_algebraic() || !setting.program.theory_of(term.symbol())->is_collection()) return std::nullopt;
  Collection collection;
  for (const Rule& axiom : setting.axioms.of_datatype(term.symbol())) {
    if (axiom.head[1].is_variable()) {
      collection.duplicate = &axiom;
    } else {
      (axiom.conditions.empty() ? collection.swap : collection.merge) = &axiom;
    }
  }
  return collection;
}

bool is_sortable(Term term, const Setting& setting) {
  if (!term.is_value()) return false;
  if (term.is_plain() || !has_general_axioms(setting.program)) return true;
  bool sortable = true;
  absl::flat_hash_set<Term> seen;
  visit(term, [&](Term part) {
    setting.budget.check();
    if (part.is_algebraic() && !setting.program.theory_of(part.symbol())->is_collection()) sortable = false;
    return sortable && !part.is_plain() && seen.insert(part).second;
  });
  return sortable;
}

std::optional<std::pair<std::size_t, std::size_t>> first_twins(std::span<const Term> values,
                                                               const Setting& setting) {
  absl::flat_hash_map<Term, std::size_t> positions;
  for (std::size_t position = 0; position < values.size(); ++position) {
    setting.budget.check();
    const auto [known, is_new] =
        positions.try_emplace(canonical(setting.program, values[position], setting.budget), position);
    if (!is_new) return std::pair(known->second, position);
  }
  return std::nullopt;
}

}  // namespace retort::calculi

#include "theories/reactions/folding.hpp"

#include <utility>

#include <absl/container/flat_hash_set.h>

#include "engine/language/terms/walk.hpp"

namespace retort {

Folding::Folding(TermStore& terms, std::size_t variables) : terms_(terms) {
  for (std::size_t i = 0; i < variables; ++i) values_.push_back(Term::variable(i));
}

bool Folding::fold(Term left, Term right) {
  if (!left.is_data() || !left.is_plain() || !right.is_data() || !right.is_plain()) return false;
  left = follow(left);
  right = follow(right);
  if (left == right) return true;
  // Of two variables the earlier stays, as it has the name that the user chose.
  if (right.is_variable() && (!left.is_variable() || left.variable_index() < right.variable_index())) {
    std::swap(left, right);
  }
  if (!left.is_variable() || occurs(left, right)) return false;
  values_[left.variable_index()] = right;
  return true;
}

std::vector<Term> Folding::substitution() const {
  std::vector<Term> values = values_;
  for (bool changed = true; changed;) {
    changed = false;
    for (Term& value : values) {
      const Term further = substitute(terms_, value, values);
      changed |= std::exchange(value, further) != further;
    }
  }
  return values;
}

Term Folding::follow(Term term) const {
  while (term.is_variable() && values_[term.variable_index()] != term) term = values_[term.variable_index()];
  return term;
}

bool Folding::occurs(Term variable, Term term) const {
  absl::flat_hash_set<std::size_t> seen;
  std::vector<Term> pending{term};
  while (!pending.empty()) {
    const Term next = pending.back();
    pending.pop_back();
    for (const std::size_t index : variables_of(next)) {
      if (seen.insert(index).second) pending.push_back(values_[index]);
    }
  }
  return seen.contains(variable.variable_index());
}

}  // namespace retort

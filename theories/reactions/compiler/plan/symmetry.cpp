#include "theories/reactions/compiler/plan/symmetry.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/algebra.hpp"

namespace retort::compiled {
namespace {

/// Pairs off the variables that stand at the same places.
void pair_variables(Term a, Term b, std::vector<Term>& renaming) {
  if (a.is_variable() && b.is_variable()) {
    renaming[a.variable_index()] = b;
    renaming[b.variable_index()] = a;
  } else if (!a.is_ground() && a.is_application() && b.has_head(a.symbol())) {
    for (std::size_t i = 0; i < a.arguments().size(); ++i) pair_variables(a[i], b[i], renaming);
  }
}

bool is_kept_by(TermStore& terms, std::span<const Term> renaming, std::span<const Term> expressions) {
  std::vector<Term> before;
  std::vector<Term> after;
  for (const Term expression : expressions) {
    before.push_back(commuted_to_order(terms, expression));
    after.push_back(commuted_to_order(terms, substitute(terms, expression, renaming)));
  }
  return std::ranges::is_permutation(before, after);
}

bool can_trade(TermStore& terms, const Form& form, std::size_t a, std::size_t b) {
  std::vector<Term> renaming;
  renaming.reserve(form.variables);
  for (std::size_t i = 0; i < form.variables; ++i) renaming.push_back(Term::variable(i));
  pair_variables(form.slots[a].pattern, form.slots[b].pattern, renaming);
  for (std::size_t slot = 0; slot < form.slots.size(); ++slot) {
    const std::size_t image = slot == a ? b : slot == b ? a : slot;
    if (substitute(terms, form.slots[slot].pattern, renaming) != form.slots[image].pattern) return false;
  }
  return is_kept_by(terms, renaming, form.conditions) && is_kept_by(terms, renaming, form.partial_products);
}

}  // namespace

void find_symmetries(TermStore& terms, Form& form) {
  for (std::size_t slot = 0; slot < form.slots.size(); ++slot) {
    std::size_t first = 0;
    while (first < slot && !can_trade(terms, form, first, slot)) ++first;
    form.slots[slot].symmetry = first;
  }
}

}  // namespace retort::compiled

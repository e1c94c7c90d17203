#include "engine/proofs/trees/partial.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"

namespace retort::proofs {

bool is_total(Term term) {
  return term.is_data() && std::ranges::count(variables_of(term), bottom.variable_index()) == 0;
}

Term as_partial(TermStore& terms, Term term, Poller poller) {
  const auto renumber = [](Term part) -> std::optional<Term> {
    if (part.is_variable()) return Term::variable(part.variable_index() + 1);
    return part.is_ground() ? std::optional(part) : std::nullopt;
  };
  return rewrite(terms, term, renumber, poller);
}

}  // namespace retort::proofs

// Partial terms, in which `⊥` stands for what is undefined.
#pragma once

#include "engine/language/terms/store.hpp"

namespace retort::proofs {

/// No program has a symbol for `⊥`, so variable 0 spells it. The true variables start from 1.
constexpr Term bottom = Term::variable(0);

/// A data term with no `⊥`.
bool is_total(Term term);

/// Renumbers the variables of an ordinary term, to leave room for `⊥`.
Term as_partial(TermStore& terms, Term term, Poller poller = {});

}  // namespace retort::proofs

// What an expression means in the free term model (section 5): a cone of partial terms.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/base/limits/budget.hpp"
#include "engine/language/program/program.hpp"
#include "engine/language/solving/strategy.hpp"

namespace retort::proofs {

struct Denotation {
  /// Partial terms, none of which approximates another. The expression's variable `i` is `i + 1` in them.
  std::vector<Term> greatest;
  bool is_cut = false;      ///< A greater depth might give more.
  bool is_stopped = false;  ///< The budget ended the search; these are the greatest of the values found.
  std::string too_large;    ///< If a fixed limit ended it, as the memory limit would: which.
};

/// The values that need calls to be unfolded no more than `depth` inside one another, and likewise axioms
/// other than those of multisets and sets. The strategy serves `fails` and `once`.
Denotation denote(const Program& program, Term expression, std::uint32_t depth,
                  const MutationStrategy& strategy, Budget& budget);

}  // namespace retort::proofs

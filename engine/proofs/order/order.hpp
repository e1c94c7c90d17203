// The approximation order on partial data terms (Definition 2.5).
#pragma once

#include <utility>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/language/terms/walk.hpp"
#include "engine/proofs/order/variants.hpp"
#include "engine/proofs/trees/proof.hpp"

namespace retort::proofs {

/// The last step of a GORC proof. Where there are arguments, their premises come first.
struct LastStep {
  Law law;
  std::vector<Claim> premises;
};

/// `greater ⊒ lesser` reads "lesser approximates greater", and is the same as `greater -> lesser` in GORC.
class ApproximationOrder {
 public:
  ApproximationOrder(const Program& program, const LinearAxioms& axioms, const Budget& budget)
      : program_(program), axioms_(axioms), budget_(budget), variants_(program, axioms, budget) {}

  bool holds(Term greater, Term lesser);
  /// The order must hold. It then holds in each premise too, and asking on ends in a whole proof.
  LastStep justify(Term greater, Term lesser);

 private:
  bool holds_of_arguments(Term greater, Term lesser);
  bool holds_modulo_axioms(Term greater, Term lesser);
  bool holds_of_multisets(const Chain& greater, const Chain& lesser);
  bool holds_of_sets(const Chain& greater, const Chain& lesser);
  const Variant* variant_above(Term greater, Term lesser);

  Mutation mutate_collection(Term greater, Term lesser, bool is_set);
  /// The first position from `from` on whose item is total and equal to `item`; else the number of items.
  std::size_t find_repeat(Term item, const std::vector<Term>& items, std::size_t from) const;

  const Program& program_;
  const LinearAxioms& axioms_;
  const Budget& budget_;
  Variants variants_;
  absl::flat_hash_map<std::pair<Term, Term>, bool> decided_;
  std::size_t nesting_ = 0;
};

}  // namespace retort::proofs

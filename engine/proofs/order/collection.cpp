#include "engine/proofs/order/collection.hpp"

#include "engine/language/program/theory.hpp"

namespace retort::proofs {

std::optional<CollectionAxioms> as_collection(const Program& program, const LinearAxioms& axioms,
                                              Symbol constructor) {
  if (!program.theory_of(constructor)->is_collection()) return std::nullopt;
  CollectionAxioms found;
  for (const Rule& rule : axioms.of_datatype(constructor)) {
    const bool takes_one = rule.head[1].is_variable();
    (takes_one ? found.expansion : rule.conditions.empty() ? found.exchange : found.contraction) = &rule;
  }
  return found;
}

}  // namespace retort::proofs

#include "engine/proofs/order/collection.hpp"

namespace retort::proofs {

std::optional<CollectionAxioms> as_collection(TermStore& terms, std::span<const Rule> rules) {
  if (rules.empty() || rules.front().head.arguments().size() != 2) return std::nullopt;
  const auto cons = [&](Term item, Term rest) {
    return terms.make(rules.front().head.symbol(), {item, rest});
  };
  const Term x = Term::variable(0);
  const Term y = Term::variable(1);
  const Term z = Term::variable(2);
  CollectionAxioms found;
  for (const Rule& rule : rules) {
    const bool takes_two = rule.head == cons(x, cons(y, z));
    const bool compares_them = rule.conditions.size() == 1 && rule.conditions[0].right == y;
    if (takes_two && rule.conditions.empty() && rule.body == cons(y, cons(x, z))) {
      found.exchange = &rule;
    } else if (takes_two && compares_them && rule.body == cons(x, z)) {
      found.contraction = &rule;
    } else if (rule.head == cons(x, y) && rule.conditions.empty() && rule.body == cons(x, cons(x, y))) {
      found.expansion = &rule;
    } else {
      return std::nullopt;
    }
  }
  return found.exchange != nullptr ? std::optional(found) : std::nullopt;
}

}  // namespace retort::proofs

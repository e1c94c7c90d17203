// Multisets and sets are compared by matching their elements. Under other axioms the variants of the greater
// term are tried in turn.

#include "engine/proofs/order/order.hpp"

#include <algorithm>

#include "engine/language/program/canonical.hpp"
#include "engine/proofs/order/assignment.hpp"
#include "engine/proofs/order/collection.hpp"

namespace retort::proofs {
namespace {

std::vector<Claim> pair_arguments(Term greater, Term lesser) {
  std::vector<Claim> pairs;
  pairs.reserve(greater.arguments().size() + 1);
  for (std::size_t i = 0; i < greater.arguments().size(); ++i) pairs.push_back({greater[i], lesser[i]});
  return pairs;
}

std::vector<Term> without(std::vector<Term> items, std::size_t position) {
  items.erase(items.begin() + position);
  return items;
}

}  // namespace

bool ApproximationOrder::holds(Term greater, Term lesser) {
  std::vector<Claim> pending{{greater, lesser}};
  while (!pending.empty()) {
    budget_.check();
    const Term above = pending.back().left;
    const Term below = pending.back().right;
    pending.pop_back();
    if (above == below || below == bottom) continue;
    if (above.is_algebraic() && below.is_algebraic()) {
      if (!holds_modulo_axioms(above, below)) return false;
      continue;
    }
    if (!above.is_application() || !below.has_head(above.symbol())) return false;
    for (std::size_t i = 0; i < above.arguments().size(); ++i) pending.push_back({above[i], below[i]});
  }
  return true;
}

bool ApproximationOrder::holds_of_arguments(Term greater, Term lesser) {
  return greater.has_head(lesser.symbol()) &&
         std::ranges::equal(greater.arguments(), lesser.arguments(),
                            [&](Term above, Term below) { return holds(above, below); });
}

bool ApproximationOrder::holds_modulo_axioms(Term greater, Term lesser) {
  if (const auto known = decided_.find({greater, lesser}); known != decided_.end()) return known->second;
  const Nesting nesting(nesting_);
  const Symbol head = greater.symbol();
  const auto decide = [&] {
    // Only an equal term lies above a total one (Proposition 2.6).
    if (is_total(lesser)) {
      const Term one = canonical(program_, greater, budget_);
      const Term other = canonical(program_, lesser, budget_);
      if (one == other || (is_decided(program_, one, budget_) && is_decided(program_, other, budget_)))
        return one == other;
    }
    const auto collection = as_collection(program_, axioms_, head);
    if (!collection) return variant_above(greater, lesser) != nullptr;
    const Chain above = unchain(head, greater);
    const Chain below = unchain(head, lesser);
    if (!holds(above.tail, below.tail)) return false;
    return collection->is_set() ? holds_of_sets(above, below) : holds_of_multisets(above, below);
  };
  const bool verdict = decide();
  return decided_[{greater, lesser}] = verdict;
}

/// Each lesser element needs a greater one of its own. An undefined tail takes those that are left.
bool ApproximationOrder::holds_of_multisets(const Chain& greater, const Chain& lesser) {
  return (lesser.tail == bottom || greater.items.size() == lesser.items.size()) &&
         can_assign(lesser.items.size(), greater.items.size(), [&](std::size_t below, std::size_t above) {
           return holds(greater.items[above], lesser.items[below]);
         });
}

/// Any element may be doubled, but only total ones merged: `{⊥} ⊒ {⊥, ⊥}`, and not the other way round.
bool ApproximationOrder::holds_of_sets(const Chain& greater, const Chain& lesser) {
  const auto is_covered = [&](Term below) {
    return std::ranges::any_of(greater.items, [&](Term above) { return holds(above, below); });
  };
  if (!std::ranges::all_of(lesser.items, is_covered)) return false;
  if (lesser.tail == bottom) return true;
  std::vector<Term> merged;
  for (const Term item : greater.items)
    if (find_repeat(item, merged, 0) == merged.size()) merged.push_back(item);
  return can_assign(merged.size(), lesser.items.size(), [&](std::size_t above, std::size_t below) {
    return holds(merged[above], lesser.items[below]);
  });
}

const Variant* ApproximationOrder::variant_above(Term greater, Term lesser) {
  for (const Variant& variant : variants_.of(greater))
    if (holds_of_arguments(variant.term, lesser)) return &variant;
  return nullptr;
}

std::size_t ApproximationOrder::find_repeat(Term item, const std::vector<Term>& items,
                                            std::size_t from) const {
  budget_.check();
  if (!is_total(item)) return items.size();
  const Term wanted = canonical(program_, item);
  while (from < items.size() && canonical(program_, items[from]) != wanted) ++from;
  return from;
}

LastStep ApproximationOrder::justify(Term greater, Term lesser) {
  if (lesser == bottom) return {Law::undefined};
  if (lesser.is_variable()) return {Law::restricted_reflexivity};
  if (!greater.is_algebraic() || holds_of_arguments(greater, lesser))
    return {Law::decomposition, pair_arguments(greater, lesser)};

  Mutation mutation;
  if (const auto collection = as_collection(program_, axioms_, greater.symbol())) {
    mutation = mutate_collection(greater, lesser, collection->is_set());
  } else if (const Variant* variant = variant_above(greater, lesser)) {
    mutation = variant->first;
  } else {
    throw TooLarge("the axioms give a term too many forms");
  }
  LastStep step{Law::outer_mutation, pair_arguments(greater, mutation.from)};
  step.premises.push_back({mutation.to, lesser});
  return step;
}

/// One step towards having at the front an element that can serve as the lesser collection's first.
Mutation ApproximationOrder::mutate_collection(Term greater, Term lesser, bool is_set) {
  const Symbol head = greater.symbol();
  const Chain chain = unchain(head, greater);
  const auto cons = [&](Term item, Term rest) { return program_.terms.make(head, {item, rest}); };
  const auto close = [&](const std::vector<Term>& items) {
    return program_.terms.chain(head, items, chain.tail);
  };
  const Term front = greater[0];

  if (is_set && holds(front, lesser[0]) && holds(greater, lesser[1])) return {greater, cons(front, greater)};
  const std::size_t repeat = is_set ? find_repeat(front, chain.items, 1) : chain.items.size();
  if (repeat < chain.items.size()) {
    const Term merged = close(without(chain.items, repeat));
    return {cons(front, merged), merged};
  }
  for (std::size_t position = 1; position < chain.items.size(); ++position) {
    const Term item = chain.items[position];
    if (!holds(item, lesser[0])) continue;
    const Term others = close(without(chain.items, position));
    const bool has_repeat = is_set && find_repeat(item, chain.items, position + 1) < chain.items.size();
    if (has_repeat || holds(others, lesser[1]) || (is_set && holds(greater, lesser[1])))
      return {cons(front, cons(item, others[1])), cons(item, others)};
  }
  throw std::logic_error("asked to justify an approximation that does not hold");
}

}  // namespace retort::proofs

#include "theories/reactions/store/matcher.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/parts.hpp"

namespace retort {

ReactionMatcher::ReactionMatcher(MatchContext& matching, const Reaction& reaction)
    : StoreJoin(matching, reaction),
      products_may_vary_(
          std::ranges::any_of(reaction.products, [&](Term product) { return matching.may_vary(product); })) {
  constexpr std::array handled = {&Reaction::labels,  &Reaction::taken,      &Reaction::kept,
                                  &Reaction::present, &Reaction::conditions, &Reaction::absent,
                                  &Reaction::erased,  &Reaction::products,   &Reaction::outputs};
  require_handled(reaction, handled, "the counted store");
}

bool ReactionMatcher::evaluate(ReactionEffect& effect) {
  return evaluate_each(reaction().products, effect.products) &&
         evaluate_each(reaction().erased, effect.erased) && evaluate_each(reaction().outputs, effect.outputs);
}

bool ReactionMatcher::evaluate_each(std::span<const Term> expressions, std::vector<Term>& values) {
  values.clear();
  for (const Term expression : expressions) {
    const std::optional<Term> value = matching().evaluator.evaluate(expression, bindings());
    if (!value) return false;
    values.push_back(*value);
  }
  return true;
}

std::vector<ReactionEffect> ReactionMatcher::evaluate_all() {
  ReactionEffect first;
  if (!evaluate(first)) return {};
  if (!products_may_vary_) return {std::move(first)};
  const Term products = matching().program.terms.list(reaction().products);
  std::vector<ReactionEffect> effects;
  for (const Term list : matching().evaluator.machine().evaluate_all(products, bindings()))
    effects.push_back({first.erased, unchain(builtin::cons, list).items, first.outputs});
  return effects;
}

void ReactionMatcher::fire(const ReactionEffect& effect) {
  CountedStore& store = matching().store;
  for (std::size_t pattern = 0; pattern < reaction().taken.size(); ++pattern) store.remove(slot(pattern));
  for (const Term element : effect.erased) store.erase(element);
  for (const Term product : effect.products) store.add(product);
}

}  // namespace retort

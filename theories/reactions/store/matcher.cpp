#include "theories/reactions/store/matcher.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/parts.hpp"

namespace retort {

ReactionMatcher::ReactionMatcher(MatchContext& matching, const Reaction& reaction)
    : StoreJoin(matching, reaction),
      products_may_vary_(
          std::ranges::any_of(reaction.products, [&](Term product) { return matching.may_vary(product); })),
      batches_(reaction.batches.begin(), reaction.batches.end()),
      derived_(reaction.derived.begin(), reaction.derived.end()) {
  std::vector<ReactionPart> handled{&Reaction::labels, &Reaction::absent, &Reaction::erased,
                                    &Reaction::outputs};
  handled.insert(handled.end(), scheduled_parts.begin(), scheduled_parts.end());
  require_handled(reaction, handled, "the counted store");
}

bool ReactionMatcher::evaluate(ReactionEffect& effect) {
  effect.products.clear();
  for (const Term product : reaction().products) {
    const std::optional<Term> value = matching().evaluator.evaluate(product, bindings());
    if (!value) return false;
    effect.products.push_back({*value});
  }
  return complete(effect.products) && evaluate_each(reaction().erased, effect.erased) &&
         evaluate_each(reaction().outputs, effect.outputs);
}

bool ReactionMatcher::applies_or_fails(ReactionEffect& effect) {
  try {
    return evaluate(effect);
  } catch (const Error&) {
    return true;
  }
}

std::optional<Term> ReactionMatcher::priority() {
  if (reaction().priority.empty()) return Term::small(0);
  return matching().evaluator.evaluate(reaction().priority.front(), bindings());
}

bool ReactionMatcher::complete(std::vector<Counted>& products) {
  const auto add = [&](const Batch& batch) { return add_batch(batch, products); };
  if (!std::ranges::all_of(batches_, add)) return false;
  if (derived_.empty()) return true;
  const std::size_t first_derived = products.size();
  if (!std::ranges::all_of(derived_, add)) return false;
  keep_absent(products, first_derived);
  return !products.empty() || !reaction().is_derivation();
}

bool ReactionMatcher::add_batch(const Batch& batch, std::vector<Counted>& products) {
  GroundEvaluator& evaluator = matching().evaluator;
  const std::optional<Term> count = evaluator.evaluate(batch.count, bindings());
  if (!count) return false;
  if (!count->is_small()) fail_on_count();
  bool is_empty = count->as_small() == 0;
  values_.assign(bindings().begin(), bindings().end());
  absl::InlinedVector<std::pair<std::int64_t, std::int64_t>, 4> ends;
  for (const Batch::Range& range : batch.ranges) {
    const std::optional<Term> first = evaluator.evaluate(range.first, bindings());
    const std::optional<Term> last = evaluator.evaluate(range.last, bindings());
    if (!first || !last) return false;
    ends.emplace_back(end_of_range(*first), end_of_range(*last));
    is_empty = is_empty || ends.back().first > ends.back().second;
    values_[range.variable.variable_index()] = *first;
  }
  for (bool has_next = !is_empty; has_next;) {
    matching().budget.check();
    const std::optional<Term> element = evaluator.evaluate(batch.element, values_);
    if (!element) return false;
    products.push_back({*element, static_cast<std::uint64_t>(count->as_small())});
    has_next = false;
    for (std::size_t i = ends.size(); !has_next && i-- > 0;) {
      Term& value = values_[batch.ranges[i].variable.variable_index()];
      has_next = value.as_small() < ends[i].second;
      value = Term::small(has_next ? value.as_small() + 1 : ends[i].first);
    }
  }
  return true;
}

void ReactionMatcher::keep_absent(std::vector<Counted>& products, std::size_t first) const {
  const CountedStore& store = matching().store;
  const bool is_alone = products.size() == 1;
  absl::flat_hash_set<Term> added;
  for (const Counted& product : std::span(products).first(first)) added.insert(product.element);
  const auto is_there = [&](const Counted& product) {
    const StoreSlot at = store.find(product.element);
    return (at != no_slot && store[at].count > copies_held(at, reaction().taken.size())) ||
           (!is_alone && !added.insert(product.element).second);
  };
  products.erase(std::remove_if(products.begin() + first, products.end(), is_there), products.end());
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
  for (const Term list : matching().evaluator.machine().evaluate_all(products, bindings())) {
    ReactionEffect effect{.erased = first.erased, .outputs = first.outputs};
    for (const Term product : unchain(builtin::cons, list).items) effect.products.push_back({product});
    if (complete(effect.products)) effects.push_back(std::move(effect));
  }
  return effects;
}

void ReactionMatcher::fire(const ReactionEffect& effect, std::vector<Term>& gone) {
  CountedStore& store = matching().store;
  for (std::size_t pattern = 0; pattern < reaction().taken.size(); ++pattern) {
    const Counted before = store[slot(pattern)];
    store.remove(slot(pattern), reaction().copies_for(pattern));
    if (before.count == reaction().copies_for(pattern)) gone.push_back(before.element);
  }
  for (const Term element : effect.erased) store.erase(element);
  for (const auto& [product, copies] : effect.products) store.add(product, copies);
}

}  // namespace retort

#include "theories/reactions/store/element_pattern.hpp"

#include <algorithm>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort {
namespace {

std::vector<std::size_t> holes_of(Term pattern) {
  std::vector<std::size_t> holes;
  visit(pattern, [&](Term part) {
    if (part.is_variable() && holes.size() < 64) holes.push_back(part.variable_index());
    return !part.is_algebraic();
  });
  return holes;
}

class PatternKey final : public KeyFunction {
 public:
  PatternKey(const MatchContext& matching, Term pattern, Term expression, std::size_t variables)
      : KeyFunction(matching.program.terms.list(std::array{pattern, expression})),
        pattern_(pattern),
        expression_(expression),
        bindings_(variables),
        evaluator_(matching.program, matching.budget) {}

  // A limit must not cut a firing in two, so it too only ends the index.
  std::optional<Term> operator()(Term element) override {
    bindings_.undo(0);
    if (has_failed || !bindings_.match(pattern_, element)) return std::nullopt;
    try {
      return evaluator_.evaluate(expression_, bindings_.values());
    } catch (const Error&) {
      has_failed = true;
    } catch (const Stopped&) {
      has_failed = true;
    }
    return std::nullopt;
  }

 private:
  Term pattern_;
  Term expression_;
  GroundBindings bindings_;
  GroundEvaluator evaluator_;
};

}  // namespace

ElementPattern::ElementPattern(MatchContext& matching, Term term, std::span<const Term> conditions,
                               std::size_t variables)
    : matching_(matching), term_(term), variables_(variables), outline_(skeleton(0)) {
  if (matching.switches.is_on(StoreShortCut::key_indexes)) holes_ = holes_of(term);
  if (!matching.switches.is_on(StoreShortCut::computed_keys)) return;
  for (const ComputedKey& key : computed_keys(matching.program, term, conditions))
    computed_.push_back({key, variables_of(key.own), variables_of(key.other)});
}

ElementPattern::Lookup ElementPattern::look_up(const GroundBindings& bindings) {
  Keys keys = 0;
  std::uint64_t key = 0;
  for (std::size_t hole = 0; hole < holes_.size(); ++hole) {
    if (!bindings.is_bound(holes_[hole])) continue;
    keys |= Keys{1} << hole;
    key = StoreIndex::extend(key, bindings[holes_[hole]]);
  }
  for (Computed& computed : computed_)
    if (const std::optional<Lookup> narrower = look_up(computed, keys, key, bindings)) return *narrower;
  return {&index(keys), key};
}

// The equation is still tested, so where a side fails or has no value, the plain index serves.
std::optional<ElementPattern::Lookup> ElementPattern::look_up(Computed& computed, Keys keys,
                                                              std::uint64_t key,
                                                              const GroundBindings& bindings) {
  if (!bindings.are_bound(computed.needs) || bindings.are_bound(computed.own_variables)) return std::nullopt;
  auto known = std::ranges::find(computed.indexes, keys, &std::pair<Keys, const StoreIndex*>::first);
  if (known == computed.indexes.end()) {
    auto function = std::make_unique<PatternKey>(matching_, term_, computed.key.own, variables_);
    known = computed.indexes.emplace(
        known, keys, &matching_.store.index(skeleton(keys), matching_.budget, std::move(function)));
  }
  if (known->second->function()->has_failed) return std::nullopt;
  try {
    const std::optional<Term> value = matching_.evaluator.evaluate(computed.key.other, bindings.values());
    return value ? std::optional(Lookup{known->second, StoreIndex::extend(key, *value)}) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

ElementPattern::Keys ElementPattern::keys_among(std::span<const std::size_t> variables) const {
  Keys keys = 0;
  for (std::size_t hole = 0; hole < holes_.size(); ++hole)
    if (std::ranges::count(variables, holes_[hole]) > 0) keys |= Keys{1} << hole;
  return keys;
}

const StoreIndex& ElementPattern::index(Keys keys) {
  for (const auto& [known, found] : indexes_)
    if (known == keys) return *found;
  return *indexes_.emplace_back(keys, &matching_.store.index(skeleton(keys), matching_.budget)).second;
}

Term ElementPattern::skeleton(Keys keys) const {
  return rewrite(matching_.program.terms, term_, [&](Term part) -> std::optional<Term> {
    if (part.is_algebraic()) return StoreIndex::free_hole;
    if (!part.is_variable()) return std::nullopt;
    const bool is_key = (keys & 1) != 0;
    keys >>= 1;
    return is_key ? StoreIndex::key_hole : StoreIndex::free_hole;
  });
}

}  // namespace retort

#include "theories/reactions/store/element_pattern.hpp"

#include <algorithm>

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

}  // namespace

ElementPattern::ElementPattern(MatchContext& matching, Term term)
    : matching_(matching), term_(term), outline_(skeleton(0)) {
  if (matching.switches.is_on(StoreShortCut::key_indexes)) holes_ = holes_of(term);
}

ElementPattern::Lookup ElementPattern::look_up(const GroundBindings& bindings) {
  Keys keys = 0;
  std::uint64_t key = 0;
  for (std::size_t hole = 0; hole < holes_.size(); ++hole) {
    if (!bindings.is_bound(holes_[hole])) continue;
    keys |= Keys{1} << hole;
    key = StoreIndex::extend(key, bindings[holes_[hole]]);
  }
  return {&index(keys), key};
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

#include "engine/proofs/order/variants.hpp"

#include <algorithm>

#include <absl/container/flat_hash_set.h>

#include "engine/base/limits/polling.hpp"
#include "engine/language/program/canonical.hpp"
#include "engine/language/terms/walk.hpp"
#include "engine/proofs/trees/proof.hpp"

namespace retort::proofs {

Nesting::Nesting(std::size_t& depth) : depth_(depth) {
  constexpr std::size_t deepest = 1000;
  if (depth == deepest) throw TooLarge("constructors with axioms nest more than 1000 deep");
  ++depth;
}

// An axiom such as `Wrap(Base) ~ Base` asks for the variants of a term while they are being found. It gets
// those found so far, which is why the lists are deques and are walked by index.
const std::deque<Variant>& Variants::of(Term term) {
  const auto [entry, is_new] = known_.try_emplace(term.word());
  std::deque<Variant>& variants = entry->second;
  if (!is_new) return variants;
  variants.push_back({term});
  if (!term.is_algebraic()) return variants;
  absl::flat_hash_set<Term> keys{key_of(term)};
  for (std::size_t next = 0; next < variants.size() && variants.size() < most; ++next)
    for (const Mutation& mutation : mutations_of(variants[next].term))
      if (keys.insert(key_of(mutation.to)).second)
        variants.push_back({mutation.to, next == 0 ? mutation : variants[next].first});
  return variants;
}

std::vector<Mutation> Variants::mutations_of(Term term) {
  std::vector<Mutation> mutations;
  for (const Rule& rule : axioms_.of_datatype(term.symbol())) {
    if (!term.has_head(rule.head.symbol())) continue;
    for (Bindings& bindings :
         polled(match_arguments(term, rule.head, {Bindings(rule.variables.size())}), budget_)) {
      if (std::ranges::all_of(rule.conditions,
                              [&](const Joinability& each) { return equate(each, bindings); }))
        mutations.push_back({substitute(program_.terms, rule.head, bindings),
                             substitute(program_.terms, rule.body, bindings)});
    }
  }
  return mutations;
}

std::vector<Variants::Bindings> Variants::match_arguments(Term term, Term pattern,
                                                          std::vector<Bindings> so_far) {
  for (std::size_t i = 0; i < pattern.arguments().size() && !so_far.empty(); ++i)
    so_far = match(term[i], pattern[i], std::move(so_far));
  return so_far;
}

std::vector<Variants::Bindings> Variants::match(Term term, Term pattern, std::vector<Bindings> so_far) {
  if (pattern.is_variable()) {
    for (Bindings& bindings : so_far) bindings[pattern.variable_index()] = term;
    return so_far;
  }
  if (pattern.is_ground() && term == pattern) return so_far;
  if (pattern.is_literal()) return {};
  const Nesting nesting(nesting_);
  std::vector<Bindings> matches;
  const std::deque<Variant>& variants = of(term);
  for (std::size_t i = 0; i < variants.size(); ++i) {  // NOLINT(modernize-loop-convert): it may grow.
    budget_.check();
    if (!variants[i].term.has_head(pattern.symbol())) continue;
    const std::vector<Bindings> more = match_arguments(variants[i].term, pattern, so_far);
    matches.insert(matches.end(), more.begin(), more.end());
  }
  return matches;
}

/// A variable that an axiom repeats must be total, and is then spelled alike in each place.
bool Variants::equate(const Joinability& condition, Bindings& bindings) const {
  const Term first = bindings[condition.left.variable_index()];
  Term& again = bindings[condition.right.variable_index()];
  if (!is_total(first) || canonical(program_, first) != canonical(program_, again)) return false;
  again = first;
  return true;
}

Term Variants::key_of(Term term) const {
  std::vector<Term> arguments;
  for (const Term argument : term.arguments())
    arguments.push_back(is_total(argument) ? canonical(program_, argument) : argument);
  return program_.terms.make(term.symbol(), arguments);
}

}  // namespace retort::proofs

#include "theories/reactions/loops/rule_order.hpp"

#include <algorithm>

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/dependencies.hpp"
#include "theories/reactions/ground_bindings.hpp"

namespace retort::loops {
namespace {

/// Adds to `later` the conditions that keep it off the elements to which `earlier`, which has one pattern,
/// applies. False if they cannot be written.
bool keep_off(const Program& program, const Reaction& earlier, Reaction& later) {
  const auto is_partial = [&](Term expression) { return calls_function(inline_calls(program, expression)); };
  const Term taken = earlier.taken.front();
  for (const Term pattern : later.patterns()) {
    if (!may_fit(taken, pattern)) continue;
    std::vector<std::optional<Term>> found(earlier.variables.size());
    const auto bind = [&](std::size_t variable, Term part) {
      return (found[variable] = found[variable].value_or(part)) == part;
    };
    if (!taken.is_plain() || !pattern.is_plain() || !match_with(taken, pattern, bind) ||
        std::ranges::any_of(earlier.conditions, is_partial) ||
        std::ranges::any_of(earlier.products, is_partial))
      return false;
    std::vector<Term> values(found.size());
    std::ranges::transform(found, values.begin(), [](std::optional<Term> part) { return *part; });
    const Term applies = program.terms.chain(builtin::conjunction, earlier.conditions, Term::boolean(true));
    later.conditions.insert(
        later.conditions.begin(),
        program.terms.make(builtin::negation, {substitute(program.terms, applies, values)}));
  }
  return true;
}

// Take any run, and a reaction that applies at its start and has priority. If the elements that it would take
// are sure to be taken by it at some time, and in the same way, then that firing can be moved to the front.
// This holds if it has one pattern and the later reactions are kept off what it applies to, or if its
// patterns are ground and no rival touches them. The last rank has no priority to keep.
std::optional<std::vector<Reaction>> without_order(const Program& program,
                                                   std::span<const Reaction> reactions,
                                                   std::span<const std::size_t> ranks, const Budget& budget) {
  std::vector<Reaction> guarded(reactions.begin(), reactions.end());
  for (std::size_t i = reactions.size(); i-- > 0;) {
    if (ranks[i] == ranks.back()) continue;
    const Reaction& reaction = reactions[i];
    const std::vector<Term> patterns = reaction.patterns();
    const bool is_single = reaction.taken.size() == 1 && reaction.kept.empty();
    if (!is_single && !std::ranges::all_of(patterns, &Term::is_ground)) return std::nullopt;
    for (const std::size_t j : polled_below(reactions.size(), budget)) {
      if (j == i || ranks[j] < ranks[i]) continue;
      if (is_single
              ? ranks[j] > ranks[i] && !keep_off(program, reaction, guarded[j])
              : any_may_fit(patterns, reactions[j].taken) || any_may_fit(reaction.taken, reactions[j].kept))
        return std::nullopt;
    }
  }
  return guarded;
}

}  // namespace

// Only a product can make a reaction apply. So where no later reaction makes anything for the earlier ones,
// those are done once they are stable.
std::vector<Pass> passes_of(const Program& program, std::span<const Reaction> reactions,
                            std::span<const std::size_t> ranks, const Budget& budget) {
  std::vector<Pass> passes;
  for (std::size_t begin = 0, end = 0; begin < reactions.size(); begin = end) {
    for (std::size_t i = end++; i < end; ++i) {
      const std::vector<Term> patterns = reactions[i].patterns();
      for (std::size_t j = end; j < reactions.size(); ++j) {
        budget.check();
        if (ranks[j] == ranks[i] || any_may_fit(reactions[j].products, patterns)) end = j + 1;
      }
    }
    const auto stratum = reactions.subspan(begin, end - begin);
    if (auto guarded = without_order(program, stratum, ranks.subspan(begin, end - begin), budget)) {
      passes.push_back({std::move(*guarded)});
      continue;
    }
    // The first rank comes first in any case, and may be most of the work.
    passes.push_back({{stratum.begin(), stratum.begin() + std::ranges::count(ranks, ranks[begin])}});
    passes.push_back({{stratum.begin(), stratum.end()}, true});
  }
  return passes;
}

}  // namespace retort::loops

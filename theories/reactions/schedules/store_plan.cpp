#include "theories/reactions/schedules/store_plan.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/batch.hpp"
#include "theories/reactions/computed_keys.hpp"

namespace retort {
namespace {

/// Whether the other patterns can give the variable its value, themselves or through an equation.
bool is_key(const Program& program, const Reaction& reaction, std::span<const Term> others,
            std::size_t index) {
  const Term variable = Term::variable(index);
  const auto defines = [&](Term condition) {
    return may_serve_as_key(program, condition) && mentions(condition, variable);
  };
  return mentions_any(others, variable) || std::ranges::any_of(reaction.conditions, defines);
}

}  // namespace

void explain_on_store(const Program& program, const Reaction& reaction, const MutationStrategy& strategy,
                      const std::function<std::string(Term)>& describe, ReactionReport& report) {
  const std::vector<Term> patterns = reaction.patterns();
  for (const Term item : reaction.forbidden)
    report.plan.push_back(fmt::format("no {}: tested again when one goes", describe(Absence(item).pattern)));
  if (patterns.empty()) return;
  if (patterns.size() == 1) {
    report.plan.push_back(fmt::format("each new {} reacts alone", describe(patterns.front())));
    return;
  }
  const bool is_indexed = strategy.orders_patterns();
  report.plan.emplace_back(is_indexed
                               ? "from each new element, the pattern with the fewest candidates comes next"
                               : "from each new element, the other patterns come as written");
  const bool has_pairs =
      std::ranges::count_if(patterns, [](Term pattern) { return !pattern.is_ground(); }) > 1;
  for (auto pattern = patterns.begin(); pattern != patterns.end(); ++pattern) {
    if (std::find(patterns.begin(), pattern, *pattern) != pattern) continue;
    std::vector<Term> others = patterns;
    others.erase(others.begin() + (pattern - patterns.begin()));
    std::vector<std::string> keys;
    for (const std::size_t variable : variables_of(*pattern))
      if (is_key(program, reaction, others, variable)) keys.push_back(reaction.variables[variable]);
    const bool is_narrowed = is_indexed && (!keys.empty() || pattern->is_ground());
    report.plan.push_back(fmt::format("{}: {}", describe(*pattern),
                                      !is_narrowed ? "no index"
                                      : keys.empty()
                                          ? "by its count"
                                          : fmt::format("hash index on {}", fmt::join(keys, ", "))));
    report.tries_every_pair |= !is_narrowed && has_pairs && (!reaction.conditions.empty() || !keys.empty());
  }
}

}  // namespace retort

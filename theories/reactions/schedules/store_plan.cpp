#include "theories/reactions/schedules/store_plan.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/expressions.hpp"

namespace retort {
namespace {

/// Whether the other patterns can give the variable its value, themselves or through an equation.
bool is_key(const Reaction& reaction, std::span<const Term> others, std::size_t variable) {
  const auto holds = [&](Term pattern) { return std::ranges::count(variables_of(pattern), variable) > 0; };
  const auto defines = [&](Term condition) {
    return condition.has_head(builtin::primitive(Primitive::equal)) && is_harmless(condition) &&
           std::ranges::count(condition.arguments(), Term::variable(variable)) > 0;
  };
  return std::ranges::any_of(others, holds) || std::ranges::any_of(reaction.conditions, defines);
}

}  // namespace

void explain_on_store(const Reaction& reaction, const MutationStrategy& strategy,
                      const std::function<std::string(Term)>& describe, ReactionReport& report) {
  std::vector<Term> patterns = reaction.taken;
  patterns.insert(patterns.end(), reaction.kept.begin(), reaction.kept.end());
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
      if (is_key(reaction, others, variable)) keys.push_back(reaction.variables[variable]);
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

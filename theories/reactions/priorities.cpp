#include "theories/reactions/priorities.hpp"

#include <algorithm>
#include <numeric>

#include "theories/reactions/algebra.hpp"
#include "theories/reactions/definitions.hpp"
#include "theories/reactions/dependencies.hpp"
#include "theories/reactions/expressions.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort {
namespace {

Stratum stratum_of(std::span<const Reaction> reactions, std::span<const std::size_t> members) {
  Stratum stratum{.origins = {members.begin(), members.end()}};
  std::ranges::sort(stratum.origins);
  const bool is_level = std::ranges::all_of(members, [&](std::size_t member) {
    const std::optional<Term> priority = fixed_priority(reactions[member]);
    return priority && priority == fixed_priority(reactions[members.front()]);
  });
  for (const std::size_t member : stratum.origins) {
    stratum.reactions.push_back(reactions[member]);
    if (is_level) stratum.reactions.back().priority.clear();
  }
  return stratum;
}

/// False if the expression is no such sum. Rounding keeps a sum of floats monotonic too.
bool split_sum(Term sum, bool is_subtracted, std::span<const Term> patterns, std::vector<Summand>& summands) {
  if (variables_of(sum).empty()) return true;
  for (std::size_t i = 0; i < patterns.size(); ++i)
    if (uses_only_those_of(sum, patterns[i])) return !std::exchange(summands[i], {sum, is_subtracted}).value;
  const bool subtracts = is_call_of(sum, Primitive::subtract);
  return (subtracts || is_call_of(sum, Primitive::add)) &&
         split_sum(sum[0], is_subtracted, patterns, summands) &&
         split_sum(sum[1], is_subtracted != subtracts, patterns, summands);
}

bool is_monotone(Term condition, std::span<const Term> patterns, std::span<const Summand> of_priority) {
  const std::optional<Inequality> inequality = as_inequality(condition);
  std::vector<Summand> own(patterns.size());
  return inequality && split_sum(inequality->lesser, false, patterns, own) &&
         split_sum(inequality->greater, true, patterns, own) &&
         std::ranges::equal(own, of_priority,
                            [](const Summand& a, const Summand& b) { return !a.value || a == b; });
}

void sort_conditions(const Program& program, const Reaction& reaction, PrioritySum& sum) {
  const std::vector<Term> patterns = reaction.patterns();
  const std::vector<bool> is_definition = definitions_of(reaction);
  std::vector<Term> conditions;
  for (std::size_t i = 0; i < is_definition.size(); ++i)
    if (!is_definition[i]) split_conjunction(program.terms, reaction.conditions[i], false, conditions);
  for (const Term condition : conditions) {
    const auto own =
        std::ranges::find_if(patterns, [&](Term pattern) { return uses_only_those_of(condition, pattern); });
    const bool may_be_early = is_speculable(program, condition);
    if (may_be_early && own != patterns.end()) {
      sum.filters[own - patterns.begin()].push_back(condition);
    } else if (may_be_early && is_monotone(condition, patterns, sum.summands)) {
      sum.monotone_conditions.push_back(condition);
    } else {
      sum.has_other_tests = true;
    }
  }
}

}  // namespace

std::optional<Term> fixed_priority(const Reaction& reaction) {
  if (reaction.priority.empty()) return Term::small(0);
  return reaction.priority.front().is_literal() ? std::optional(reaction.priority.front()) : std::nullopt;
}

std::optional<std::size_t> leader_of(const Program& program, const Reaction& reaction) {
  if (fixed_priority(reaction) || !is_speculable(program, reaction.priority.front())) return std::nullopt;
  const std::vector<Term> patterns = reaction.patterns();
  for (std::size_t i = 0; i < patterns.size(); ++i)
    if (patterns[i].is_plain() && uses_only_those_of(reaction.priority.front(), patterns[i])) return i;
  return std::nullopt;
}

std::optional<PrioritySum> priority_sum_of(const Program& program, const Reaction& reaction) {
  const std::vector<Term> patterns = reaction.patterns();
  if (fixed_priority(reaction) || patterns.size() < 2 || patterns.size() > tuning::most_summed_patterns ||
      !reaction.copies.empty() || leader_of(program, reaction) ||
      !is_speculable(program, reaction.priority.front()))
    return {};
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    const auto is_joined = [&](Term other) { return shares_variable(other, patterns[i]); };
    if (!patterns[i].is_plain() || std::ranges::any_of(std::span(patterns).first(i), is_joined)) return {};
  }
  PrioritySum sum{.summands = std::vector<Summand>(patterns.size()),
                  .filters = std::vector<std::vector<Term>>(patterns.size()),
                  .has_other_tests = !reaction.forbidden.empty() || reaction.is_derivation()};
  if (!split_sum(reaction.priority.front(), false, patterns, sum.summands)) return {};
  sort_conditions(program, reaction, sum);
  return sum;
}

std::vector<Stratum> strata_of(std::span<const Reaction> reactions, const Budget& budget) {
  std::vector<std::size_t> order(reactions.size());
  std::iota(order.begin(), order.end(), 0);
  const auto is_fixed = [](const Reaction& reaction) { return fixed_priority(reaction).has_value(); };
  if (!has_priorities(reactions) || !std::ranges::all_of(reactions, is_fixed))
    return {stratum_of(reactions, order)};
  const auto priority_at = [&](std::size_t place) { return *fixed_priority(reactions[place]); };
  std::ranges::stable_sort(order, TermLess(), priority_at);

  std::vector<Stratum> strata;
  for (std::size_t begin = 0, end = 0; begin < order.size(); begin = end) {
    for (std::size_t i = end++; i < end; ++i) {
      for (std::size_t j = end; j < order.size(); ++j) {
        budget.check();
        if (priority_at(order[j]) == priority_at(order[i]) ||
            may_enable(reactions[order[j]], reactions[order[i]]))
          end = j + 1;
      }
    }
    strata.push_back(stratum_of(reactions, std::span(order).subspan(begin, end - begin)));
  }
  return strata;
}

}  // namespace retort

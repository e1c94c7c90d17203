// The part of `WayFinder` that keeps factored reactions, and chooses between the two forms.

#include <algorithm>

#include <absl/container/inlined_vector.h>

#include "engine/base/source/diagnostic.hpp"
#include "theories/reactions/priorities.hpp"
#include "theories/reactions/stochastic/tuning.hpp"
#include "theories/reactions/stochastic/way_finder.hpp"

namespace retort {

const Factor& WayFinder::factor_of(WayId way) const {
  const KindId kind = network_.way(way).kind;
  const std::size_t reaction = network_.kind(kind).reaction;
  return plan_.reactions[reaction].factoring->factors[kind - states_[reaction].first_factor];
}

bool WayFinder::add_to_factor(std::size_t reaction, std::size_t factor, std::span<const Term> bindings) {
  absl::InlinedVector<double, 4> rates;
  try {
    for (const auto& terms : plan_.reactions[reaction].factoring->factors[factor].rates) {
      double& rate = rates.emplace_back(1);
      for (const auto& [expression, divides] : terms) {
        const std::optional<Term> value = matching_.evaluator.evaluate(expression, bindings);
        if (!value) return true;
        const double number = as_number(*value);
        if (number < 0 || (divides && (number == 0 || !value->is_real()))) return false;
        rate = divides ? rate / number : rate * number;
      }
      if (rate >= greatest_propensity) return false;
    }
  } catch (const Error&) {
    return false;
  }
  for (std::size_t summand = 0; summand < rates.size(); ++summand)
    if (rates[summand] > 0)
      network_.add_way(states_[reaction].first_factor + static_cast<KindId>(factor),
                       pool_for(reaction, factor, summand, bindings), rates[summand], needs_, bindings);
  return true;
}

// A root's pools are those of the factors without the key, and then one of the groups.
Pool& WayFinder::pool_for(std::size_t reaction, std::size_t factor, std::size_t summand,
                          std::span<const Term> bindings) {
  const Factoring& factoring = *plan_.reactions[reaction].factoring;
  State& state = states_[reaction];
  const WayId root = state.roots[summand];
  const bool has_key = factoring.factors[factor].has_key;
  const auto place = static_cast<std::size_t>(
      std::ranges::count(std::span(factoring.factors).first(factor), has_key, &Factor::has_key));
  if (!has_key) return network_.factor_of(root, place);
  absl::InlinedVector<Term, 4> key(factoring.key.size());
  std::ranges::transform(factoring.key, key.begin(),
                         [&](std::size_t variable) { return bindings[variable]; });
  const auto [group, is_new] = state.groups_by_key.try_emplace(
      GroupKey(summand, key.size() == 1 ? key[0] : plan_.program.terms.list(key)));
  if (is_new) {
    group->second =
        network_.add_product(state.group, network_.factor_of(root, network_.kind(state.whole).factors - 1));
    state.groups.emplace_back(*group);
  }
  return network_.factor_of(group->second, place);
}

// It waits until most are empty, so that the scan is paid for.
void WayFinder::drop_empty_groups(std::size_t reaction) {
  State& state = states_[reaction];
  if (state.groups.size() <= 2 * ways_of_factors(reaction)) return;
  std::erase_if(state.groups, [&](const auto& group) {
    for (std::size_t factor = 0; factor < network_.kind(state.group).factors; ++factor)
      if (!network_.factor_of(group.second, factor).is_empty()) return false;
    network_.remove_way(group.second);
    state.groups_by_key.erase(group.first);
    return true;
  });
}

std::size_t WayFinder::ways_of_factors(std::size_t reaction) const {
  std::size_t ways = 0;
  for (KindId i = 0; i < plan_.reactions[reaction].factoring->factors.size(); ++i)
    ways += network_.kind(states_[reaction].first_factor + i).size();
  return ways;
}

void WayFinder::ask_to_switch(std::size_t reaction) {
  states_[reaction].must_switch = true;
  switching_.push_back(reaction);
}

// A step costs the ways of the species that it changes, so listing is cheap while each species has few.
void WayFinder::consider_factoring(std::size_t reaction) {
  const State& state = states_[reaction];
  if (!plan_.reactions[reaction].factoring ||
      network_.kind(state.listed).size() + network_.kind(state.pending).size() <= state.factoring_threshold)
    return;
  const auto is_crowded = [&](const Need& need) {
    return 2 * std::size_t{network_.species(need.species).degree} > tuning::fewest_factored_ways;
  };
  if (std::ranges::any_of(needs_, is_crowded) || !plan_.switches.is_on(StochasticShortCut::late_factoring))
    ask_to_switch(reaction);
}

void WayFinder::note_rejection(std::size_t reaction, std::uint64_t firings) {
  State& state = states_[reaction];
  ++state.usage.tried;
  const std::uint64_t ways = ways_of_factors(reaction);
  const bool has_index = plan_.reactions[reaction].factoring->has_equation;
  const std::uint64_t allowance =
      tuning::rejections_per_firing + (has_index ? 0 : ways / tuning::tries_per_rejection);
  const std::uint64_t since = firings - std::exchange(state.last_rejection, firings);
  state.rejections -= std::min(state.rejections, std::min(since, state.rejections) * allowance);
  if (++state.rejections <= tuning::least_patience + tuning::patience_per_way * ways) return;
  sweep();
  rebuild(reaction, false);
}

void WayFinder::rebuild(std::size_t reaction, bool is_factored) {
  const ReactionPlan& plan = plan_.reactions[reaction];
  const std::size_t factors = plan.factoring->factors.size();
  State& state = states_[reaction];
  for (KindId i = 0; i < factors; ++i) network_.remove_ways(state.first_factor + i);
  for (const KindId kind : {state.group, state.whole, state.listed, state.pending})
    network_.remove_ways(kind);
  state.groups.clear();
  state.groups_by_key.clear();
  state.roots.clear();
  state.rejections = 0;
  state.must_switch = false;
  std::erase(factored_, reaction);

  if (!is_factored) {
    const std::size_t threshold = std::exchange(state.factoring_threshold, SIZE_MAX);
    list_all(plan.search);
    const std::size_t ways = network_.kind(state.listed).size() + network_.kind(state.pending).size();
    if (threshold != SIZE_MAX)
      state.factoring_threshold = tuning::growth_before_factoring * ways + tuning::fewest_factored_ways;
    return;
  }
  factored_.push_back(reaction);
  state.usage.was_factored = true;
  while (state.roots.size() < plan.factoring->summands)
    state.roots.push_back(network_.add_product(state.whole, network_.level(*fixed_priority(*plan.reaction))));
  for (std::size_t factor = 0; factor < factors; ++factor) list_all(plan.search + 1 + factor);
  if (!state.must_switch) return;
  std::erase(switching_, reaction);
  rebuild(reaction, false);
}

}  // namespace retort

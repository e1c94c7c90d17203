#include "theories/reactions/stochastic/stage_plan.hpp"

#include <algorithm>

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/batch.hpp"
#include "theories/reactions/definitions.hpp"
#include "theories/reactions/expressions.hpp"
#include "theories/reactions/parts.hpp"

namespace retort {
namespace {

Reaction without_parts(const Reaction& whole) {
  return {.rule = whole.rule, .variables = whole.variables};
}

/// It keeps the conditions that are sure to end, and whose variables have values without the others.
Reaction search_for(const Program& program, const Reaction& test) {
  Reaction search = test;
  search.conditions.clear();
  const std::vector<bool> defines = definitions_of(test);
  std::vector<bool> known = matched_variables(test);
  for (std::size_t i = 0; i < defines.size(); ++i) {
    const Term condition = test.conditions[i];
    if (!is_speculable(program, condition) || !uses_only(defines[i] ? condition[1] : condition, known))
      continue;
    if (defines[i]) known[condition[0].variable_index()] = true;
    search.conditions.push_back(condition);
  }
  return search;
}

Reaction witness_for(Term item, const Reaction& whole) {
  const Absence absence(item);
  Reaction witness = without_parts(whole);
  witness.present = {absence.pattern};
  witness.conditions = absence.conditions;
  for (const std::size_t variable : outer_variables_in(item, whole))
    witness.labels.push_back(Term::variable(variable));
  return witness;
}

ReactionPlan plan_for(const Reaction& reaction) {
  ReactionPlan plan{.reaction = &reaction,
                    .uses = std::vector<std::uint64_t>(reaction.patterns().size()),
                    .test = without_parts(reaction),
                    .batches = without_parts(reaction),
                    .derived = without_parts(reaction)};
  for (std::size_t i = 0; i < reaction.taken.size() + reaction.kept.size(); ++i)
    plan.uses[i] = reaction.copies_for(i);
  for (const ReactionPart part :
       {&Reaction::taken, &Reaction::kept, &Reaction::present, &Reaction::conditions})
    plan.test.*part = reaction.*part;
  plan.witnesses.reserve(reaction.forbidden.size());
  for (const Term item : reaction.forbidden) plan.witnesses.push_back(witness_for(item, reaction));
  plan.batches.batches = reaction.batches;
  plan.derived.batches = reaction.derived;
  return plan;
}

}  // namespace

StagePlan::StagePlan(const Program& rules, std::span<const Reaction> stage, StochasticSwitches short_cuts,
                     const Budget& budget)
    : program(rules), switches(short_cuts) {
  const auto ends = [&](Term expression) { return is_speculable(program, expression); };
  reactions.reserve(stage.size());
  for (const Reaction& reaction : polled(stage, budget)) {
    require_handled(reaction, scheduled_parts, "the stochastic schedule");
    ReactionPlan& plan = reactions.emplace_back(plan_for(reaction));
    const std::vector<Term> patterns = reaction.patterns();
    const bool is_plain = std::ranges::all_of(patterns, &Term::is_plain);
    most_variables = std::max(most_variables, reaction.variables.size());
    widest = std::max<std::uint64_t>(widest, patterns.size());
    for (const Reaction& witness : plan.witnesses) forbidden.push_back(witness.present.front());

    // A plain pattern without variables fits one element, itself. A join would need an index for each.
    plan.is_ground = patterns.empty() || (is_plain && std::ranges::all_of(patterns, &Term::is_ground) &&
                                          switches.is_on(StochasticShortCut::ground_reactions));
    plan.search = searches.size();
    searches.push_back(plan.is_ground ? without_parts(reaction) : search_for(program, plan.test));
    plan.is_direct = switches.is_on(StochasticShortCut::direct_ways) && is_plain &&
                     searches.back().conditions == reaction.conditions &&
                     std::ranges::all_of(reaction.rate, ends) && std::ranges::all_of(reaction.priority, ends);
    if (!plan.is_ground && switches.is_on(StochasticShortCut::factoring))
      plan.factoring = factoring_of(program, reaction);
    if (plan.factoring)
      for (const Factor& factor : plan.factoring->factors) searches.push_back(factor.search);
    origins.resize(searches.size(), reactions.size() - 1);
  }
  is_single.reserve(searches.size());
  for (const Reaction& search : searches) {
    const std::vector<Term> patterns = search.patterns();
    is_single.push_back(switches.is_on(StochasticShortCut::single_patterns) && patterns.size() == 1 &&
                        patterns[0].is_plain() && std::ranges::count(definitions_of(search), true) == 0);
  }
}

}  // namespace retort

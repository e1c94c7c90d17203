#include "planner/certificate/derivation.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "planner/lifted/costs.hpp"

namespace retort::planner::certificate {

Derivation::Derivation(const Problem& problem, Budget& budget)
    : problem_(problem), budget_(budget), evaluator_(*problem.program, budget) {
  for (const Action& action : problem.actions) require_handled(action, action_parts, "a certificate");
  for (const Copies& copies : problem.initial) {
    if (problem.vocabulary.role(copies.fact.symbol()) == Role::fact) {
      initial_.push_back(copies);
    } else {
      background_.emplace(without_cost(copies.fact), copies.fact);
    }
  }
}

/// A certificate says nothing of costs, so a cost function is looked up by its arguments alone.
Term Derivation::without_cost(Term fact) const {
  if (problem_.vocabulary.role(fact.symbol()) != Role::cost) return fact;
  std::vector<Term> arguments(fact.arguments().begin(), fact.arguments().end());
  arguments.back() = problem_.program->terms.integer(0);
  return problem_.program->terms.make(fact.symbol(), arguments);
}

std::optional<std::string> Derivation::add(std::string name, const Firing& firing) {
  budget_.check();
  Effects effects;
  try {
    if (std::optional<std::string> obstacle = find_needs(firing, effects)) return obstacle;
    find_changes(firing, effects);
    require_cost(firing);
  } catch (const Error& error) {
    return fmt::format("its arithmetic fails: {}", error.what());
  }
  actions_.emplace_back(std::move(name), std::move(effects));
  return std::nullopt;
}

std::optional<std::string> Derivation::find_needs(const Firing& firing, Effects& effects) {
  const Action& action = problem_.actions[firing.action];
  const Vocabulary& vocabulary = problem_.vocabulary;
  const auto value = [&](Term pattern) { return evaluator_.value(pattern, firing.bindings); };
  for (const Term pattern : action.taken) ++effects[value(pattern)].least;
  for (const Term pattern : action.kept) ++effects[value(pattern)].least;
  for (const Term pattern : action.present) {
    const Term fact = value(pattern);
    if (vocabulary.role(fact.symbol()) == Role::fact) {
      std::uint64_t& least = effects[fact].least;
      least = std::max<std::uint64_t>(least, 1);
    } else if (!background_.contains(without_cost(fact))) {
      return vocabulary.role(fact.symbol()) == Role::cost
                 ? "its cost is not defined"
                 : fmt::format("{} is not of the type {}", vocabulary.spell_value(fact[0]),
                               vocabulary.word(fact.symbol()));
    }
  }
  for (const Term condition : action.conditions)
    if (!evaluator_.holds(condition, firing.bindings)) return "its condition is false";
  for (const Term pattern : action.absent) {
    Effect& effect = effects[value(pattern)];
    if (effect.least > 0)
      return fmt::format("it both needs and forbids {}", vocabulary.spell(value(pattern)));
    effect.exactly = true;
  }
  return std::nullopt;
}

void Derivation::find_changes(const Firing& firing, Effects& effects) {
  const Action& action = problem_.actions[firing.action];
  const auto on = [&](Term pattern) -> Effect& {
    return effects[evaluator_.value(pattern, firing.bindings)];
  };
  for (const Term pattern : action.taken) ++on(pattern).taken;
  for (const Term pattern : action.erased) on(pattern).cleared = true;
  for (const Term pattern : action.ensured) {
    Effect& effect = on(pattern);
    effect.cleared = true;
    effect.given = 1;
  }
  for (const Term pattern : action.products) ++on(pattern).given;
}

/// Throws if the cost fails or is out of range, as it would in a plan.
void Derivation::require_cost(const Firing& firing) {
  const Action& action = problem_.actions[firing.action];
  if (action.outputs.empty()) return;
  auto bindings = firing.bindings;
  for (const Term pattern : action.present) {
    if (problem_.vocabulary.role(pattern.symbol()) != Role::cost) continue;
    const Term stated = background_.at(without_cost(evaluator_.value(pattern, bindings)));
    bindings[pattern.arguments().back().variable_index()] = stated.arguments().back();
  }
  as_cost(problem_, exact_cost(action, bindings, evaluator_), action.rule->span);
}

std::optional<Derivation::Effects> Derivation::goal_effects() const {
  Effects effects;
  for (const Wanted& part : problem_.goal.parts) {
    // An exact goal repeats the objects' types, which nothing changes.
    if (background_.contains(without_cost(part.fact))) continue;
    const Effect wanted{.least = static_cast<std::uint64_t>(part.count), .exactly = part.count == 0};
    if (!effects.emplace(part.fact, wanted).second) return std::nullopt;
  }
  return effects;
}

std::map<std::string, Term> Derivation::row(const Effects& goal) const {
  std::map<std::string, Term> facts;
  const auto mention = [&](Term fact) {
    budget_.check();
    const auto [entry, is_new] = facts.emplace(problem_.vocabulary.spell(fact), fact);
    if (entry->second != fact)
      refuse({}, fmt::format("no certificate can express this problem: two facts are both written {}",
                             entry->first));
  };
  for (const Copies& copies : initial_) mention(copies.fact);
  for (const auto& [fact, effect] : goal) mention(fact);
  for (const auto& [name, effects] : actions_)
    for (const auto& [fact, effect] : effects) mention(fact);
  return facts;
}

std::optional<Claim> Derivation::claim() const {
  std::optional<Effects> goal = goal_effects();
  if (!goal) return std::nullopt;
  Claim claim;
  absl::flat_hash_map<Term, std::size_t> places;
  for (const auto& [spelling, fact] : row(*goal)) {
    places[fact] = claim.facts.size();
    claim.facts.push_back(spelling);
    if (problem_.goal.exact) (*goal)[fact].exactly = true;
  }
  const auto in_order = [&](const Effects& effects) {
    std::vector<Effect> placed;
    for (const auto& [fact, effect] : effects) placed.emplace_back(effect).fact = places.at(fact);
    std::ranges::sort(placed, {}, &Effect::fact);
    return placed;
  };
  claim.initial.resize(claim.facts.size());
  for (const auto [fact, count] : initial_) claim.initial[places.at(fact)] = count;
  for (const auto& [name, effects] : actions_) claim.actions.push_back({name, in_order(effects)});
  claim.goal = in_order(*goal);
  return claim;
}

}  // namespace retort::planner::certificate

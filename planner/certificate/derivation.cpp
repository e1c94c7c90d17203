#include "planner/certificate/derivation.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/limits/polling.hpp"
#include "engine/base/source/diagnostic.hpp"
#include "planner/certificate/instances.hpp"
#include "planner/lifted/costs.hpp"

namespace retort::planner::certificate {

Derivation::Derivation(const Problem& problem, Budget& budget)
    : problem_(problem), budget_(budget), evaluator_(*problem.program, budget) {
  for (const Action& action : problem.actions) require_handled(action, action_parts, "a certificate");
  if (!problem.is_plain) cases_.emplace(problem, budget);
  for (const Copies& copies : problem.initial) {
    const bool is_changing = problem.is_changing(copies.fact.symbol());
    if (is_changing && !problem.is_plain)
      changing_facts_[problem.vocabulary.spell(copies.fact)] = copies.fact;
    if (is_changing || problem.vocabulary.role(copies.fact.symbol()) == Role::fact) {
      initial_.push_back(copies);
    } else {
      background_.emplace(without_cost(copies.fact), copies.fact);
    }
  }
}

/// A certificate says nothing of costs, so a cost function is looked up by its arguments alone.
Term Derivation::without_cost(Term fact) const {
  if (problem_.vocabulary.role(fact.symbol()) != Role::function) return fact;
  std::vector<Term> arguments(fact.arguments().begin(), fact.arguments().end());
  arguments.back() = problem_.program->terms.integer(0);
  return problem_.program->terms.make(fact.symbol(), arguments);
}

std::optional<std::string> Derivation::add(std::string name, const Firing& firing) {
  budget_.check();
  Assumption action{std::move(name)};
  try {
    if (auto obstacle = cases_ ? add_case(firing, action) : find_needs(firing, action.effects))
      return obstacle;
    if (!cases_) {
      if (without_case(action.name) != action.name) return "it has no cases";
      find_changes(firing, action.effects);
      require_cost(firing);
    }
  } catch (const Error& error) {
    return fmt::format("its arithmetic fails: {}", error.what());
  }
  actions_.push_back(std::move(action));
  return std::nullopt;
}

template <typename Subject>
std::optional<std::string> Derivation::add_case(const Subject& subject, Assumption& assumption) {
  const auto stated = case_in(assumption.name);
  if (!stated) return "its case is malformed";
  Effects& effects = assumption.effects;
  for (const auto& [spelling, count] : *stated) {
    const auto fact = changing_facts_.find(spelling);
    if (fact == changing_facts_.end()) return fmt::format("nothing before it has given {}", spelling);
    const Effect given{.least = static_cast<std::uint64_t>(count), .exactly = true};
    if (!effects.emplace(fact->second, given).second) return fmt::format("its case has {} twice", spelling);
  }
  for (const auto& [fact, effect] : effects) cases_->change(fact, static_cast<Count>(effect.least));
  Observation seen = cases_->observe(subject);
  for (const auto& [fact, effect] : effects) cases_->change(fact, -static_cast<Count>(effect.least));
  for (const auto [fact, copies] : seen.changes) {
    effects[fact].exactly = true;
    (copies > 0 ? effects[fact].given : effects[fact].taken) = std::abs(copies);
    changing_facts_[problem_.vocabulary.spell(fact)] = fact;
  }
  assumption.reads = std::move(seen.reads);
  return seen.obstacle;
}

std::optional<std::string> Derivation::add_goal_case(std::string name) {
  Cases start(problem_, budget_);
  for (const auto [fact, count] : initial_)
    if (problem_.is_changing(fact.symbol())) start.change(fact, count);
  if (start.observe(problem_.constraints).obstacle) return "the initial situation breaks a constraint";
  return add_case(std::span(problem_.goal.conditions), goal_case_.emplace(Assumption{std::move(name)}));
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
      return vocabulary.role(fact.symbol()) == Role::function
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
    if (problem_.vocabulary.role(pattern.symbol()) != Role::function) continue;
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
  if (!goal_case_) return effects;
  for (const auto& [fact, wanted] : effects)
    if (!wanted.exactly && problem_.is_changing(fact.symbol()) && goal_case_->reads.covers(fact) &&
        !goal_case_->effects.contains(fact))
      return std::nullopt;
  for (const auto& [fact, given] : goal_case_->effects) {
    Effect& wanted = effects[fact];
    if (wanted.least > given.least ||
        ((wanted.exactly || problem_.goal.exact) && wanted.least != given.least))
      return std::nullopt;
    wanted = given;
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
  for (const Assumption& action : actions_)
    for (const auto& [fact, effect] : action.effects) mention(fact);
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
  const auto in_order = [&](const Effects& effects, const formulas::Reads& reads) {
    std::vector<Effect> placed;
    for (const auto& [spelling, fact] : polled(changing_facts_, budget_))
      if (!effects.contains(fact) && reads.covers(fact))
        placed.push_back({.fact = places.at(fact), .exactly = true});
    for (const auto& [fact, effect] : effects) placed.emplace_back(effect).fact = places.at(fact);
    std::ranges::sort(placed, {}, &Effect::fact);
    return placed;
  };
  claim.initial.resize(claim.facts.size());
  for (const auto [fact, count] : initial_) claim.initial[places.at(fact)] = count;
  for (const auto& [name, effects, reads] : actions_)
    claim.actions.push_back({name, in_order(effects, reads)});
  claim.goal = in_order(*goal, goal_case_ ? goal_case_->reads : formulas::Reads());
  if (goal_case_) claim.goal_case = goal_case_->name;
  return claim;
}

}  // namespace retort::planner::certificate

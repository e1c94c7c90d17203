#include "planner/grounding/reachability.hpp"

#include <algorithm>
#include <bit>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "engine/base/containers/large_map.hpp"
#include "engine/base/limits/polling.hpp"
#include "engine/base/source/diagnostic.hpp"
#include "planner/grounding/join.hpp"
#include "planner/grounding/pattern_index.hpp"
#include "planner/lifted/costs.hpp"

namespace retort::planner {
namespace {

/// Thrown out of the joins.
struct TooManyIntegers : std::exception {};

bool computes_facts(const Action& action) {
  return !std::ranges::all_of(action.products, &Term::is_data);
}

class RelaxedExploration {
 public:
  RelaxedExploration(const Problem& problem, std::span<const Action> actions, PlannerSwitches switches,
                     Budget& budget)
      : problem_(problem),
        switches_(switches),
        budget_(budget),
        evaluator_(*problem.program, budget),
        filling_{evaluator_, [this] { add_instance(); }, [this] { check_limits(); }},
        relations_(problem.changing.size()),
        trigger_patterns_(problem.changing.size(), switches),
        has_arithmetic_(std::ranges::any_of(actions, computes_facts)) {
    for (const Action& action : polled(actions, budget))
      reached_.templates.emplace_back(problem, action, switches);
  }

  Reached run(std::span<const Copies> initial) && {
    for (const auto [fact, count] : polled(initial, budget_)) {
      const FactId id = number(fact);
      reached_.facts[id].initial += count;
      if (!std::exchange(reached_.facts[id].is_reached, true))
        relations_[fact.symbol().index()].add({fact, id});
    }
    initial_facts_ = reached_.facts.size();
    for (std::size_t action = 0; action < reached_.templates.size(); ++action) put_to_sleep(action);
    for (std::size_t action = 0; action < reached_.templates.size(); ++action) {
      if (missing_[action] == 0) wake(action);
    }
    for (; processed_ < queue_.size(); ++processed_) process(queue_[processed_]);
    reached_.attempts = filling_.tried;
    return std::move(reached_);
  }

 private:
  struct Trigger {
    std::size_t action;
    std::size_t slot;
    std::optional<Join> join;
    int planned_at = 0;
  };

  FactId number(Term fact) {
    if (const FactId* known = ids_.find(fact)) return *known;
    ids_.insert(fact, reached_.facts.size());
    reached_.facts.push_back({fact});
    return reached_.facts.size() - 1;
  }

  void put_to_sleep(std::size_t action) {
    budget_.check();
    const ActionTemplate& schema = reached_.templates[action];
    missing_.push_back(0);
    for (std::size_t slot = schema.open_patterns; slot < schema.patterns; ++slot) {
      const FactId id = number(schema.slots[slot]);
      if (id < initial_facts_) continue;
      sleepers_[id].push_back(action);
      ++missing_.back();
    }
  }

  void process(FactId id) {
    budget_.check();
    const NumberedFact newest{reached_.facts[id].fact, id};
    relations_[newest.fact.symbol().index()].add(newest);
    // The best order of a join changes as the relations grow, so it is planned anew when they have doubled.
    const int growth = std::bit_width(initial_facts_ + processed_ + 1);
    trigger_patterns_.find(newest.fact, triggered_);
    for (const std::uint32_t which : triggered_) {
      Trigger& trigger = triggers_[which];
      if (std::exchange(trigger.planned_at, growth) != growth)
        trigger.join.emplace(reached_.templates[trigger.action], trigger.slot, relations_, switches_,
                             budget_);
      begin(trigger.action);
      trigger.join->run(newest, filling_);
    }
    if (const auto waiting = sleepers_.find(id); waiting != sleepers_.end()) {
      for (const std::size_t action : waiting->second) {
        if (--missing_[action] == 0) wake(action);
      }
    }
  }

  void wake(std::size_t action) {
    budget_.check();
    const ActionTemplate& schema = reached_.templates[action];
    begin(action);
    Join(schema, std::nullopt, relations_, switches_, budget_).run(filling_);
    for (std::size_t slot = 0; slot < schema.open_patterns; ++slot) {
      if (!problem_.is_changing(schema.slots[slot].symbol())) continue;
      trigger_patterns_.add(schema.slots[slot], triggers_.size());
      triggers_.push_back({action, slot});
    }
  }

  void begin(std::size_t action) {
    action_ = action;
    filling_.bindings.resize(reached_.templates[action].action->variables.size());
    filling_.slots.resize(reached_.templates[action].slots.size());
  }

  void add_instance() {
    budget_.check();
    const ActionTemplate& schema = reached_.templates[action_];
    const std::vector<Term>& bindings = filling_.bindings;
    std::vector<FactId>& slots = filling_.slots;
    const auto fill = [&](std::size_t slot) {
      return slots[slot] = number(evaluator_.value(schema.slots[slot], bindings));
    };
    for (std::size_t slot = schema.open_patterns; slot < schema.patterns; ++slot) fill(slot);
    const auto holds = [&](Term condition) { return evaluator_.holds(condition, bindings); };
    const auto is_initial = [&](FactId slot) { return fill(slot) < initial_facts_; };
    if (!has_enough_fixed_facts(schema) || !std::ranges::all_of(schema.other_conditions, holds) ||
        std::ranges::any_of(schema.fixed_forbids, is_initial)) {
      return;
    }
    for (std::size_t slot = schema.patterns; slot < slots.size(); ++slot) fill(slot);
    for (const Amount product : schema.effects.gives) {
      if (enqueue(slots[product.fact])) count_computed_integers(schema.slots[product.fact]);
    }
    for (const FactId slot : schema.effects.sets) enqueue(slots[slot]);
    const Term cost = exact_cost(*schema.action, bindings, evaluator_);
    reached_.instances.push_back({action_, as_cost(problem_, cost, schema.action->rule->span)});
    for (const FactId id : slots) reached_.slots.push_back(id);
    if (reached_.instances.size() > most_ground_actions)
      refuse_to_ground(most_ground_actions, "ground actions");
  }

  /// One copy never fills two patterns.
  bool has_enough_fixed_facts(const ActionTemplate& schema) const {
    return std::ranges::all_of(schema.fixed_needs, [&](Amount need) {
      const FactId id = filling_.slots[need.fact];
      Count wanted = 0;
      for (const Amount other : schema.fixed_needs)
        wanted += filling_.slots[other.fact] == id ? other.count : 0;
      return wanted <= reached_.facts[id].initial;
    });
  }

  bool enqueue(FactId id) {
    if (std::exchange(reached_.facts[id].is_reached, true)) return false;
    queue_.push_back(id);
    return true;
  }

  void count_computed_integers(Term product) {
    for (const Term argument : product.arguments()) {
      if (argument.is_data()) continue;
      const Term value = evaluator_.value(argument, filling_.bindings);
      const bool is_huge = (value.arguments().empty() ? value : value[0]).is_big();
      computed_.insert(value);
      if (is_huge || computed_.size() > most_computed_integers) throw TooManyIntegers();
    }
  }

  void check_limits() const {
    budget_.check();
    const std::uint64_t tried = filling_.tried;
    if (has_arithmetic_ && tried > most_attempts_with_arithmetic + attempts_per_initial_fact * initial_facts_)
      throw TooManyIntegers();
    if (tried > most_join_attempts) refuse_to_ground(most_join_attempts, "attempts to match a fact");
  }

  [[noreturn]] void refuse_to_ground(std::uint64_t limit, std::string_view what) const {
    const Action& action = *reached_.templates[action_].action;
    refuse(action.rule->span,
           fmt::format(
               "the problem is too large to ground: at '{}' it passes {} {}; --mutation indexed searches "
               "without grounding",
               problem_.name_of(action), limit, what));
  }

  const Problem& problem_;
  const PlannerSwitches switches_;
  Budget& budget_;
  GroundEvaluator evaluator_;
  Filling filling_;
  std::size_t action_ = 0;  // The one that is being joined.
  Reached reached_;

  LargeMap<Term, FactId> ids_;
  std::size_t initial_facts_ = 0;  // They have the first numbers.
  std::vector<FactId> queue_;
  std::size_t processed_ = 0;  // So many of the queue's facts are in the relations.
  Relations relations_;
  std::vector<Trigger> triggers_;
  PatternIndex trigger_patterns_;
  std::vector<std::uint32_t> triggered_;  // By the newest fact.
  absl::flat_hash_map<FactId, std::vector<std::size_t>> sleepers_;
  std::vector<std::size_t> missing_;  // By action: ground patterns that it still waits for.

  const bool has_arithmetic_;
  absl::flat_hash_set<Term> computed_;
};

}  // namespace

Count Reached::Entry::relaxed_count(const Problem& problem) const {
  return !is_reached ? 0 : problem.is_changing(fact.symbol()) ? max_count : initial;
}

std::optional<Reached> reach(const Problem& problem, std::span<const Action> actions,
                             std::span<const Copies> initial, Budget& budget, PlannerSwitches switches) {
  try {
    return RelaxedExploration(problem, actions, switches, budget).run(initial);
  } catch (const TooManyIntegers&) {
    return std::nullopt;
  } catch (const Error& error) {
    if (error.kind() == Error::Kind::input) throw;
    return std::nullopt;
  }
}

}  // namespace retort::planner

#include "planner/grounding/reachability.hpp"

#include <algorithm>
#include <bit>
#include <map>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "engine/base/limits/polling.hpp"
#include "engine/base/source/diagnostic.hpp"
#include "planner/grounding/join.hpp"
#include "planner/grounding/pattern_index.hpp"
#include "planner/lifted/costs.hpp"

namespace retort::planner {
namespace {

/// Thrown out of the joins.
struct TooManyIntegers : std::exception {
  explicit TooManyIntegers(std::vector<Symbol> blamed) : predicates(std::move(blamed)) {}
  std::vector<Symbol> predicates;  ///< Of the facts that had new ones, the most first.
};

class RelaxedExploration {
 public:
  RelaxedExploration(const Problem& problem, std::span<const Action> actions, const Registers& registers,
                     PlannerSwitches switches, Budget& budget)
      : problem_(problem),
        switches_(switches),
        budget_(budget),
        evaluator_(*problem.program, budget),
        filling_{evaluator_, [this] { add_instance(); }, [this] { check_limits(); }},
        reached_{.registers = registers},
        facts_(problem),
        trigger_patterns_(problem.changing.size(), switches) {
    for (const Action& action : polled(actions, budget)) {
      reached_.templates.emplace_back(problem, action, switches);
      for_each_product(action, [&](Term fact) {
        if (!fact.is_data() && !registers.has(fact.symbol())) computed_facts_[fact.symbol()] = 0;
      });
    }
    if (!actions.front().effects.empty()) {
      steps_.emplace(problem, reached_.templates, reached_.registers, facts_, switches, budget,
                     [this](Term fact) { enqueue(facts_.number(fact)); });
    }
  }

  Reached run(std::span<const Copies> initial) && {
    for (const auto [fact, count] : polled(initial, budget_)) add_initial(fact, count);
    initial_facts_ = facts_.entries.size();
    for (std::size_t action = 0; action < reached_.templates.size(); ++action) put_to_sleep(action);
    for (std::size_t action = 0; action < reached_.templates.size(); ++action) {
      if (missing_[action] == 0) wake(action);
    }
    do {
      for (; processed_ < queue_.size(); ++processed_) process(queue_[processed_]);
      check_limits();
    } while (steps_ && steps_->refresh());
    if (steps_) collect_open_steps();
    reached_.attempts = filling_.tried;
    reached_.facts = std::move(facts_.entries);
    return std::move(reached_);
  }

 private:
  struct Trigger {
    std::size_t action;
    std::size_t slot;
    std::optional<Join> join;
    int planned_at = 0;
  };

  void add_initial(Term fact, Count count) {
    if (reached_.registers.has(fact.symbol())) {
      if (problem_.vocabulary.role(fact.symbol()) == Role::function) return;
      fact = reached_.registers.key_of(fact);
    }
    const FactId id = facts_.number(fact);
    facts_.entries[id].initial += count;
    if (!std::exchange(facts_.entries[id].is_reached, true))
      facts_.relations[fact.symbol().index()].add({fact, id});
    if (!computed_facts_.empty()) known_arguments_.insert(fact.arguments().begin(), fact.arguments().end());
  }

  void collect_open_steps() {
    OpenFormulas& open = reached_.open.emplace();
    for (OpenSteps::Instance& instance : polled(steps_->instances(), budget_)) {
      if (instance.outcome.applies == formulas::no) continue;
      reached_.instances.push_back({instance.action, 0});
      reached_.slots.insert(reached_.slots.end(), instance.slots.begin(), instance.slots.end());
      open.outcomes.push_back(std::move(instance.outcome));
    }
    steps_->complete(open);
  }

  void put_to_sleep(std::size_t action) {
    budget_.check();
    const ActionTemplate& schema = reached_.templates[action];
    missing_.push_back(0);
    for (std::size_t slot = schema.open_patterns; slot < schema.patterns; ++slot) {
      const FactId id = facts_.number(schema.slots[slot]);
      if (id < initial_facts_) continue;
      sleepers_[id].push_back(action);
      ++missing_.back();
    }
  }

  void process(FactId id) {
    budget_.check();
    const NumberedFact newest{facts_.entries[id].fact, id};
    facts_.relations[newest.fact.symbol().index()].add(newest);
    if (steps_) steps_->announce(newest);
    // The best order of a join changes as the relations grow, so it is planned anew when they have doubled.
    const int growth = std::bit_width(initial_facts_ + processed_ + 1);
    trigger_patterns_.find(newest.fact, triggered_);
    for (const std::uint32_t which : triggered_) {
      Trigger& trigger = triggers_[which];
      if (std::exchange(trigger.planned_at, growth) != growth)
        trigger.join.emplace(reached_.templates[trigger.action], trigger.slot, facts_.relations, switches_,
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
    Join(schema, std::nullopt, facts_.relations, switches_, budget_).run(filling_);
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
      return slots[slot] = facts_.number(evaluator_.value(schema.slots[slot], bindings));
    };
    for (std::size_t slot = schema.open_patterns; slot < schema.patterns; ++slot) fill(slot);
    const auto holds = [&](Term condition) { return evaluator_.holds(condition, bindings); };
    const auto is_initial = [&](FactId slot) { return fill(slot) < initial_facts_; };
    if (!has_enough_fixed_facts(schema) || !std::ranges::all_of(schema.other_conditions, holds) ||
        std::ranges::any_of(schema.fixed_forbids, is_initial)) {
      return;
    }
    if (steps_) return add_open_step();
    for (std::size_t slot = schema.patterns; slot < slots.size(); ++slot) fill(slot);
    for (const Amount product : schema.effects.gives) enqueue(slots[product.fact]);
    for (const FactId slot : schema.effects.sets) enqueue(slots[slot]);
    const Term cost = exact_cost(*schema.action, bindings, evaluator_);
    reached_.instances.push_back({action_, as_cost(problem_, cost, schema.action->rule->span)});
    for (const FactId id : slots) reached_.slots.push_back(id);
    if (reached_.instances.size() > most_ground_actions)
      refuse_to_ground(most_ground_actions, "ground actions");
  }

  void add_open_step() {
    steps_->add(action_, filling_.bindings, filling_.slots);
    if (steps_->instances().size() > most_ground_actions)
      refuse_to_ground(most_ground_actions, "ground actions");
    check_limits();
  }

  /// One copy never fills two patterns.
  bool has_enough_fixed_facts(const ActionTemplate& schema) const {
    return std::ranges::all_of(schema.fixed_needs, [&](Amount need) {
      const FactId id = filling_.slots[need.fact];
      Count wanted = 0;
      for (const Amount other : schema.fixed_needs)
        wanted += filling_.slots[other.fact] == id ? other.count : 0;
      return wanted <= facts_.entries[id].initial;
    });
  }

  void enqueue(FactId id) {
    if (std::exchange(facts_.entries[id].is_reached, true)) return;
    queue_.push_back(id);
    if (!computed_facts_.empty()) count_new_numbers(facts_.entries[id].fact);
  }

  void count_new_numbers(Term fact) {
    const auto computed = computed_facts_.find(fact.symbol());
    if (computed == computed_facts_.end()) return;
    ++computed->second;
    for (const Term argument : fact.arguments()) {
      const Term value = formulas::unwrapped(argument);
      if (!formulas::is_number(value) || !known_arguments_.insert(argument).second) continue;
      const bool is_huge =
          formulas::is_fraction(value) ? value[0].is_big() || value[1].is_big() : value.is_big();
      if (is_huge || ++new_numbers_ > most_computed_integers) give_up();
    }
  }

  [[noreturn]] void give_up() const {
    std::vector<Symbol> predicates;
    predicates.reserve(computed_facts_.size());
    for (const auto& [predicate, facts] : computed_facts_) predicates.push_back(predicate);
    std::ranges::stable_sort(predicates, std::greater(),
                             [&](Symbol each) { return computed_facts_.at(each); });
    throw TooManyIntegers(std::move(predicates));
  }

  void check_limits() {
    budget_.check();
    const std::uint64_t tried = filling_.tried;
    if (!computed_facts_.empty() &&
        tried > most_attempts_with_arithmetic + attempts_per_initial_fact * initial_facts_)
      give_up();
    if (tried > most_join_attempts) refuse_to_ground(most_join_attempts, "attempts to match a fact");
    if (steps_ && steps_->quantifier_instances() > most_quantifier_instances) {
      action_ = steps_->latest_action();
      refuse_to_ground(most_quantifier_instances, "values for quantifiers");
    }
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

  FactTable facts_;
  std::optional<OpenSteps> steps_;  // If the actions have formulas.
  std::size_t initial_facts_ = 0;   // They have the first numbers.
  std::vector<FactId> queue_;
  std::size_t processed_ = 0;  // So many of the queue's facts are in the relations.
  std::vector<Trigger> triggers_;
  PatternIndex trigger_patterns_;
  std::vector<std::uint32_t> triggered_;  // By the newest fact.
  absl::flat_hash_map<FactId, std::vector<std::size_t>> sleepers_;
  std::vector<std::size_t> missing_;  // By action: ground patterns that it still waits for.

  // How many each predicate with computed arguments has gained.
  std::map<Symbol, std::size_t> computed_facts_;
  absl::flat_hash_set<Term> known_arguments_;
  std::size_t new_numbers_ = 0;
};

/// Lets `TooManyIntegers` pass.
std::optional<Reached> explore(const Problem& problem, std::span<const Action> actions,
                               std::span<const Copies> initial, const Registers& registers,
                               PlannerSwitches switches, Budget& budget) {
  try {
    return RelaxedExploration(problem, actions, registers, switches, budget).run(initial);
  } catch (const formulas::NeedsValue&) {
    return std::nullopt;
  } catch (const Error& error) {
    if (error.kind() == Error::Kind::input) throw;
    return std::nullopt;
  }
}

}  // namespace

std::optional<Reached> reach(const Problem& problem, Budget& budget, PlannerSwitches switches) {
  // A fact for each value tells the heuristics more, so a predicate gets registers only once it has too many.
  for (Registers registers(problem);;) {
    const auto rewritten = std::make_shared<std::vector<Action>>();
    if (registers.has_facts())
      for (const Action& action : polled(problem.actions, budget))
        rewritten->push_back(registers.rewrite(action));
    try {
      std::optional<Reached> reached = explore(problem, registers.has_facts() ? *rewritten : problem.actions,
                                               problem.initial, registers, switches, budget);
      if (reached) reached->actions = rewritten;
      return reached;
    } catch (const TooManyIntegers& excess) {
      const auto takes_registers = [&](Symbol predicate) { return registers.add(predicate); };
      if (!switches.is_on(PlannerShortCut::registers) ||
          std::ranges::none_of(excess.predicates, takes_registers))
        return std::nullopt;
    }
  }
}

std::optional<Reached> reach(const Problem& problem, std::span<const Action> actions,
                             std::span<const Copies> initial, Budget& budget) {
  try {
    return explore(problem, actions, initial, Registers(problem), {}, budget);
  } catch (const TooManyIntegers&) {
    return std::nullopt;
  }
}

}  // namespace retort::planner

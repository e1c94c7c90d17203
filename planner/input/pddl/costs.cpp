#include "planner/input/pddl/costs.hpp"

#include <algorithm>

#include "engine/base/limits/polling.hpp"
#include "planner/input/decimal.hpp"
#include "planner/input/plain.hpp"

namespace retort::planner {
namespace {

bool minimises(const Sexpression* metric, std::string_view function) {
  return metric != nullptr && metric->operands().size() == 2 && metric->items[1].key() == "minimize" &&
         metric->items[2].is_constant(function);
}

bool is_negative(std::string_view number) {
  return Decimal::parse(number).value().is_negative();
}

class CostReader {
 public:
  CostReader(const Definitions& definitions, std::vector<FunctionValue>& values, Declarations& declarations,
             const Budget& budget)
      : metric_(definitions.section(":metric")),
        values_(values),
        description_(declarations.description()),
        budget_(budget),
        total_cost_(declarations.find_function("total-cost")),
        total_time_(declarations.find_function("total-time")),
        is_looked_up_(description_.predicates.size()) {}

  /// With no durative action, `total-time` is the number of steps, which is also what counts without a
  /// metric.
  bool is_plain() {
    if (metric_ != nullptr && !costs_count_ && !minimises(metric_, "total-time")) return false;
    for (const Schema& action : description_.actions)
      if (!std::ranges::all_of(action.effects, [&](const Formula& effect) { return is_cost(effect); }))
        return false;
    return has_plain_conditions(description_) &&
           std::ranges::none_of(values_, [&](const FunctionValue& value) {
             return is_looked_up_[value.fact.predicate] && is_negative(value.number->word);
           });
  }

  void add_costs() {
    if (metric_ != nullptr) description_.metric = {description_.number(start_of_metric(), metric_->span)};
    keep_values_in_use(values_, is_looked_up_, budget_);
    if (costs_count_) find_decimals();
    for (Schema& action : description_.actions) add_cost(action);
    for (auto& [fact, number] : polled(values_, budget_)) {
      // Where costs do not count, it matters only that the function has a value.
      const Formula value =
          costs_count_ ? scaled(number->word, number->span) : description_.number("1", number->span);
      fact.arguments.push_back(value.index);
      description_.initial.push_back(std::move(fact));
    }
  }

 private:
  bool is_cost(const Formula& effect) {
    if (effect.operation != "increase" || effect.operands[0].index != total_cost_ ||
        effect.operands[0].operands.size() != 1)
      return false;
    const Formula& amount = effect.operands[1];
    if (amount.kind == Formula::Kind::name) return !is_negative(description_.names[amount.index].text);
    if (amount.kind != Formula::Kind::value || amount.index == total_cost_ || amount.index == total_time_)
      return false;
    return is_looked_up_[amount.index] = true;
  }

  std::string start_of_metric() const {
    for (const auto& [fact, number] : values_)
      if (costs_count_ && fact.predicate == total_cost_) return std::string(number->word);
    return "0";
  }

  void find_decimals() {
    const auto widen = [&](std::string_view number, Span where) {
      description_.cost_decimals = std::max(description_.cost_decimals, decimals_of_cost(number, where));
    };
    for (const Schema& action : description_.actions) {
      for (const Formula& effect : action.effects) {
        const Formula& amount = effect.operands[1];
        if (amount.kind == Formula::Kind::name) widen(description_.names[amount.index].text, amount.span);
      }
    }
    for (const FunctionValue& value : polled(values_, budget_)) widen(value.number->word, value.number->span);
  }

  Formula scaled(std::string_view number, Span where) {
    return description_.number(scale_cost(number, description_.cost_decimals, where), where);
  }

  void add_cost(Schema& action) {
    if (action.effects.size() + action.present.size() > most_facts_in_action + action.declared)
      refuse(action.span, fmt::format("an action may mention at most {} facts", most_facts_in_action));
    for (Formula& effect : std::exchange(action.effects, {})) {
      Formula amount = std::move(effect.operands[1]);
      const Span span = amount.span;
      if (amount.kind == Formula::Kind::value) {
        amount.operands.back() = Formula::variable(action.declared++, span);
        action.variables.emplace_back("cost");
        action.present.push_back({amount.index, amount.operands, 1, span});
        amount = action.present.back().arguments.back();
      } else if (costs_count_) {
        amount = scaled(description_.names[amount.index].text, span);
      }
      if (!costs_count_) continue;
      action.cost = action.cost
                        ? operation(Formula::Kind::arithmetic, "+", span, *std::move(action.cost), amount)
                        : amount;
    }
    if (costs_count_ && !action.cost) action.cost = description_.number("0", action.span);
  }

  const Sexpression* metric_;
  const bool costs_count_ = minimises(metric_, "total-cost");
  std::vector<FunctionValue>& values_;
  Description& description_;
  const Budget& budget_;
  const std::optional<PredicateId> total_cost_;
  const std::optional<PredicateId> total_time_;
  std::vector<bool> is_looked_up_;
};

}  // namespace

void warn_of_idle_costs(const Definitions& definitions, Declarations& declarations,
                        Diagnostics& diagnostics) {
  if (!definitions.domain() || !definitions.problem()) return;
  const std::optional<PredicateId> total_cost = declarations.find_function("total-cost");
  bool has_costs = false;
  for (const Schema& action : declarations.description().actions) {
    for (const Formula& effect : action.effects) {
      walk_formula(effect, [&](const Formula& part) {
        has_costs |= part.kind == Formula::Kind::value && part.index == total_cost;
      });
    }
  }
  const Sexpression* metric = definitions.section(":metric");
  if (has_costs && metric == nullptr) {
    diagnostics.warn(definitions.problem()->items[1].span,
                     "the problem has no (:metric minimize (total-cost)), so every action costs 1");
  } else if (!has_costs && minimises(metric, "total-cost")) {
    diagnostics.warn(metric->items[2].span,
                     "no action increases (total-cost), so every plan costs 0 and is a cheapest one; without "
                     "this metric, every action costs 1");
  }
}

void keep_values_in_use(std::vector<FunctionValue>& values, const std::vector<bool>& is_used,
                        const Budget& budget) {
  absl::flat_hash_map<std::pair<PredicateId, std::vector<NameId>>, std::string_view> stated;
  std::erase_if(values, [&](const FunctionValue& value) {
    budget.check();
    const auto& [fact, number] = value;
    if (!is_used[fact.predicate]) return true;
    const auto [first, is_new] = stated.try_emplace({fact.predicate, fact.arguments}, number->word);
    if (!is_new && Decimal::parse(first->second) != Decimal::parse(number->word))
      refuse(fact.span, "this function is given two different values");
    return !is_new;
  });
}

bool make_plain_with_costs(const Definitions& definitions, std::vector<FunctionValue>& values,
                           Declarations& declarations, const Budget& budget) {
  CostReader reader(definitions, values, declarations, budget);
  if (!reader.is_plain()) return false;
  reader.add_costs();
  make_plain(declarations.description());
  return true;
}

}  // namespace retort::planner

#include "planner/input/pddl/costs.hpp"

#include <algorithm>

#include "planner/input/decimal.hpp"
#include "planner/input/pddl/literals.hpp"

namespace retort::planner {
namespace {

/// With no durative action, `total-time` is the number of steps, which is also what counts without a metric.
bool minimizes_total_cost(const Sexpression* metric) {
  if (metric == nullptr) return false;
  metric->expect_operands(2);
  const Sexpression& measure = metric->items[2];
  if (metric->items[1].key() != "minimize" ||
      !(is_total_cost(measure) || measure.is_constant("total-time"))) {
    refuse_unsupported(*metric,
                       "numeric fluents, and metrics other than to minimize (total-cost) or (total-time),");
  }
  return is_total_cost(measure);
}

bool increases_total_cost(const PddlAction& action) {
  return !action.fixed_costs.empty() || !action.looked_up_costs.empty();
}

void warn_of_idle_costs(const Definitions& definitions, std::span<const PddlAction> actions,
                        Diagnostics& diagnostics) {
  if (!definitions.domain() || !definitions.problem()) return;
  const Sexpression* metric = definitions.section(":metric");
  const bool has_costs = std::ranges::any_of(actions, increases_total_cost);
  if (has_costs && metric == nullptr) {
    diagnostics.warn(definitions.problem()->items[1].span,
                     "the problem has no (:metric minimize (total-cost)), so every action costs 1");
  } else if (!has_costs && minimizes_total_cost(metric)) {
    diagnostics.warn(metric->items[2].span,
                     "no action increases (total-cost), so every plan costs 0 and is a cheapest one; without "
                     "this metric, every action costs 1");
  }
}

/// Each term that an action looks up, once.
void keep_values_in_use(std::vector<FunctionValue>& values, std::span<const PddlAction> actions,
                        const Description& description, const Budget& budget) {
  std::vector<bool> is_used(description.predicates.size());
  for (const PddlAction& action : actions) {
    for (const FactPattern& pattern : action.schema.present) is_used[pattern.predicate] = true;
  }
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

Formula scaled_number(const Sexpression& number, Description& description) {
  return description.integer(scale_cost(number.word, description.cost_decimals, number.span), number.span);
}

Formula sum_of_costs(const PddlAction& action, Description& description) {
  std::vector<Formula> amounts = action.looked_up_costs;
  for (const Sexpression* number : action.fixed_costs) amounts.push_back(scaled_number(*number, description));
  if (amounts.empty()) return description.integer("0", action.schema.span);
  Formula sum = amounts.front();
  for (const Formula& amount : std::span(amounts).subspan(1)) {
    sum = Formula::apply(Formula::Kind::arithmetic, "+", {sum, amount}, amount.span);
  }
  return sum;
}

}  // namespace

void add_costs(const Definitions& definitions, std::span<PddlAction> actions,
               std::vector<FunctionValue> values, Description& description, Context& context) {
  const bool costs_count = minimizes_total_cost(definitions.section(":metric"));
  warn_of_idle_costs(definitions, actions, context.diagnostics);
  keep_values_in_use(values, actions, description, context.budget);

  int decimals = 0;
  const auto widen = [&](const Sexpression* number) {
    context.budget.check();
    decimals = std::max(decimals, decimals_of_cost(number->word, number->span));
  };
  for (const PddlAction& action : actions) std::ranges::for_each(action.fixed_costs, widen);
  if (costs_count) {
    std::ranges::for_each(values, widen, &FunctionValue::number);
    description.cost_decimals = decimals;
    for (PddlAction& action : actions) action.schema.cost = sum_of_costs(action, description);
  }
  for (auto& [fact, number] : polled(values, context.budget)) {
    // Where costs do not count, it matters only that the function has a value.
    const Formula value =
        costs_count ? scaled_number(*number, description) : description.integer("1", number->span);
    fact.arguments.push_back(value.index);
    description.initial.push_back(std::move(fact));
  }
}

}  // namespace retort::planner

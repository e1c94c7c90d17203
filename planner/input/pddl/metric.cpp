#include "planner/input/pddl/metric.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "planner/input/decimal.hpp"

namespace retort::planner {
namespace {

bool is_update(const Formula& effect) {
  return effect.kind == Formula::Kind::effect &&
         (effect.operation == "increase" || effect.operation == "scale" || effect.operation == "assign");
}

template <typename Visitor>
void walk_effects(Description& description, const Visitor& visit) {
  for (Schema& action : description.actions)
    for (Formula& effect : action.effects) walk_formula(effect, visit);
}

/// Which signs a number may have, in any situation that can be reached.
struct Signs {
  bool negative = false;
  bool positive = false;

  Signs operator|(Signs other) const { return {negative || other.negative, positive || other.positive}; }
  Signs operator-() const { return {positive, negative}; }
  Signs operator*(Signs other) const { return (positive ? other : Signs()) | (negative ? -other : Signs()); }
  bool operator==(const Signs&) const = default;
};

/// The least fixed point, over all the terms of each function at once.
class SignAnalysis {
 public:
  explicit SignAnalysis(Description& description)
      : description_(description), functions_(description.predicates.size()) {
    for (const Fact& fact : description.initial)
      if (description.predicates[fact.predicate].role == Role::function)
        functions_[fact.predicate] = functions_[fact.predicate] | of_number(fact.arguments.back());
    for (std::vector<Signs> before; std::exchange(before, functions_) != functions_;) {
      walk_effects(description, [&](const Formula& effect) {
        if (!is_update(effect)) return;
        Signs& signs = functions_[effect.operands[0].index];
        signs =
            signs | (effect.operation == "scale" ? signs * of(effect.operands[1]) : of(effect.operands[1]));
      });
    }
  }

  Signs of(const Formula& number) const {
    if (number.kind == Formula::Kind::name) return of_number(number.index);
    if (number.kind == Formula::Kind::value) return functions_[number.index];
    const Signs last = of(number.operands.back());
    const Signs first = number.operands.size() == 1 ? Signs() : of(number.operands.front());
    return number.operation == "+" ? first | last : number.operation == "-" ? first | -last : first * last;
  }

 private:
  Signs of_number(NameId name) const {
    const Decimal value = Decimal::parse(description_.names[name].text).value();
    return {value.is_negative(), !value.is_negative() && !value.is_zero()};
  }

  const Description& description_;
  std::vector<Signs> functions_;
};

class MetricCompiler {
 public:
  explicit MetricCompiler(Description& description)
      : description_(description), uses_(description.predicates.size()) {
    const Formula* target = nullptr;
    const auto note = [&](const Formula& part) {
      if (part.kind == Formula::Kind::value && &part != target) uses_[part.index].is_read = true;
      if (!is_update(part)) return;
      target = part.operands.data();
      (part.operation == "increase" ? uses_[target->index].is_increased : uses_[target->index].is_set) = true;
    };
    walk_effects(description, note);
    for (const Schema& action : description.actions)
      for (const Formula& condition : action.conditions) walk_formula(condition, note);
    for (const Statement& each : description.goal_conditions) walk_formula(each.condition, note);
    for (const Statement& each : description.derived) walk_formula(each.condition, note);
  }

  void compile(const std::optional<Metric>& metric) && {
    if (metric)
      split(metric->start, description_.number(metric->is_maximised ? "-1" : "1", metric->start.span));
    const SignAnalysis signs(description_);
    for (Schema& action : description_.actions) {
      for (Formula& part : action.effects) rewrite(part);
      for (const Formula& part : rest_) action.effects.push_back(effect("worsen", part));
      if (metric) action.cost = description_.number("0", action.span);
    }
    description_.may_improve = !rest_.empty();
    walk_effects(description_, [&](const Formula& part) {
      description_.may_improve |= part.operation == "charge" && signs.of(part.operands[0]).negative;
    });
  }

 private:
  struct Uses {
    bool is_read = false;
    bool is_increased = false;
    bool is_set = false;
  };
  struct Summand {
    Formula weight;
    Formula fluent;
  };

  template <typename... Operands>
  static Formula effect(const char* kind, Formula first, Operands... more) {
    const Span span = first.span;
    return operation(Formula::Kind::effect, kind, span, std::move(first), std::move(more)...);
  }

  Formula times(const Formula& weight, Formula number) const {
    if (weight.kind == Formula::Kind::name && description_.names[weight.index].text == "1") return number;
    const Span span = number.span;
    return operation(Formula::Kind::arithmetic, "*", span, weight, std::move(number));
  }

  bool is_fixed(const Formula& number) const {
    if (number.kind == Formula::Kind::value)
      return !uses_[number.index].is_increased && !uses_[number.index].is_set;
    return std::ranges::all_of(number.operands, [&](const Formula& part) { return is_fixed(part); });
  }

  /// Sorts `weight * number` into summands, and the rest.
  void split(const Formula& number, const Formula& weight) {
    if (is_fixed(number)) return;
    const std::vector<Formula>& parts = number.operands;
    if (number.kind == Formula::Kind::value && !uses_[number.index].is_set) {
      summands_.push_back({weight, number});
    } else if (number.operation == "+" || number.operation == "-") {
      if (parts.size() == 2) split(parts.front(), weight);
      split(parts.back(),
            number.operation == "+" ? weight : operation(number.kind, "-", number.span, weight));
    } else if (number.operation == "*" && (is_fixed(parts[0]) || is_fixed(parts[1]))) {
      split(parts[is_fixed(parts[0]) ? 1 : 0], times(weight, parts[is_fixed(parts[0]) ? 0 : 1]));
    } else if (number.operation == "quotient" && is_fixed(parts[1])) {
      split(parts[0], operation(number.kind, "quotient", number.span, weight, parts[1]));
    } else {
      rest_.push_back(times(weight, number));
      walk_formula(number, [&](const Formula& part) {
        if (part.kind == Formula::Kind::value) uses_[part.index].is_read = true;
      });
    }
  }

  void rewrite(Formula& part) {
    if (part.kind != Formula::Kind::effect && part.kind != Formula::Kind::quantifier) return;
    if (part.operation != "increase") {
      for (Formula& inner : part.operands) rewrite(inner);
      return;
    }
    const Formula& target = part.operands[0];
    const Formula& amount = part.operands[1];
    Formula all = Formula::apply(Formula::Kind::effect, "and", {}, part.span);
    for (const auto& [weight, fluent] : summands_) {
      if (fluent.index != target.index) continue;
      Formula is_same = Formula::apply(Formula::Kind::logic, "and", {}, part.span);
      for (std::size_t i = 0; i + 1 < target.operands.size(); ++i)
        is_same.operands.push_back(
            operation(Formula::Kind::comparison, "==", part.span, target.operands[i], fluent.operands[i]));
      Formula charge = effect("charge", times(weight, amount));
      all.operands.push_back(is_same.operands.empty() ? charge : effect("when", is_same, charge));
    }
    if (uses_[target.index].is_read || uses_[target.index].is_set) {
      all.operands.push_back(part);
    } else if (all.operands.empty() || target.operands.size() > 1) {
      // The step still needs both to have values.
      const Formula sum = operation(Formula::Kind::arithmetic, "+", part.span, target, amount);
      all.operands.push_back(effect("charge", times(description_.number("0", part.span), sum)));
    }
    part = std::move(all);
  }

  Description& description_;
  std::vector<Uses> uses_;  // By predicate.
  std::vector<Summand> summands_;
  std::vector<Formula> rest_;
};

}  // namespace

void warn_of_functions_without_values(const Description& description, Diagnostics& diagnostics) {
  std::vector<bool> has_value(description.predicates.size());
  std::map<PredicateId, Span> first_uses;
  for (const Fact& fact : description.initial) has_value[fact.predicate] = true;
  const auto note = [&](const Formula& part) {
    if (part.kind == Formula::Kind::value) first_uses.emplace(part.index, part.span);
    if (is_update(part) && part.operation == "assign") has_value[part.operands[0].index] = true;
  };
  for (const Schema& action : description.actions)
    for (const auto* formulas : {&action.conditions, &action.effects})
      for (const Formula& formula : *formulas) walk_formula(formula, note);
  for (const Statement& each : description.goal_conditions) walk_formula(each.condition, note);
  for (const auto& [function, where] : first_uses) {
    if (has_value[function]) continue;
    diagnostics.warn(where,
                     fmt::format("':init' gives '{}' no value, so a comparison with it is false, and an "
                                 "effect that uses it cannot happen",
                                 description.predicates[function].name));
  }
}

void charge_for_metric(const std::optional<Metric>& metric, Description& description) {
  MetricCompiler(description).compile(metric);
  description.metric = metric;
}

}  // namespace retort::planner

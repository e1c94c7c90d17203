#include "planner/pddl/reader.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "planner/description/decimal.hpp"
#include "planner/pddl/actions.hpp"
#include "planner/pddl/literals.hpp"

namespace retort::planner {
namespace {

class PddlReader {
 public:
  PddlReader(const Definitions& definitions, Context& context)
      : definitions_(definitions),
        context_(context),
        declarations_(description_,
                      {.types = !definitions.domain(),
                       .objects = !definitions.domain() || !definitions.problem(),
                       .predicates = definitions.sections(":predicates").empty()},
                      context.budget) {}

  Description read() && {
    description_.notation = Notation::pddl;
    description_.title = definitions_.problem_name();
    read_declarations();
    for (const Sexpression* section : definitions_.sections(":action")) {
      go_on_after_error([&] { actions_.push_back(read_pddl_action(*section, declarations_)); });
    }
    for (const Sexpression* section : definitions_.sections(":init")) {
      for (const Sexpression& item : section->operands()) go_on_after_error([&] { read_initial(item); });
    }
    if (definitions_.problem()) go_on_after_error([&] { read_goal(); });
    context_.diagnostics.raise_errors();
    add_costs();
    for (PddlAction& action : actions_) description_.actions.push_back(std::move(action.schema));
    return std::move(description_);
  }

 private:
  /// `(= (distance a b) 7)`, as a fact that lacks its last argument.
  struct Value {
    Fact fact;
    const Sexpression* number;
  };

  template <typename Work>
  void go_on_after_error(Work work) {
    context_.budget.check();
    try {
      work();
    } catch (const Error& error) {
      context_.diagnostics.absorb(error);
    }
  }

  void read_declarations() {
    const auto read = [&](std::string_view keyword, auto add) {
      for (const Sexpression* section : definitions_.sections(keyword))
        (declarations_.*add)(section->operands());
    };
    read(":types", &Declarations::add_types);
    read(":constants", &Declarations::add_objects);
    read(":objects", &Declarations::add_objects);
    read(":predicates", &Declarations::add_predicates);
    read(":functions", &Declarations::add_functions);
  }

  Fact fact(PredicateId predicate, const Sexpression& atom, Count count = 1) {
    context_.budget.check();
    Fact stated{predicate, {}, count, atom.span};
    for (const Sexpression& operand : atom.operands()) {
      if (operand.is_variable())
        refuse(operand.span, fmt::format("expected an object, not '{}'", operand.word));
      stated.arguments.push_back(declarations_.object(operand));
    }
    return stated;
  }

  void read_initial(const Sexpression& item) {
    if (item.head() == "=") {
      read_value(item);
      return;
    }
    for (const auto [atom, positive] : literals_of(item, declarations_)) {
      Fact stated = fact(declarations_.predicate(*atom), *atom);
      if (positive) description_.initial.push_back(std::move(stated));
    }
  }

  void read_value(const Sexpression& equation) {
    equation.expect_operands(2);
    const Sexpression& term = equation.items[1];
    const Sexpression& number = equation.items[2];
    if (!is_decimal(number.word))
      refuse(number.span, "expected a decimal number, as in (= (distance a b) 2.5)");
    if (!is_total_cost(term)) {
      values_.push_back({fact(declarations_.function(term.expect_list("a function")), term), &number});
    } else if (number.word.find_first_of("123456789") != std::string_view::npos) {
      context_.diagnostics.warn(number.span,
                                "a plan's cost is that of its steps, so this start value is left out");
    }
  }

  void read_goal() {
    const Sexpression* goal = definitions_.section(":goal");
    if (goal == nullptr) refuse(definitions_.problem()->span, "the problem has no :goal");
    if (goal->operands().size() > 1)
      refuse(goal->items[2].span, "a goal is one formula; is an 'and' missing?");
    description_.goal_span = goal->span;
    if (goal->operands().empty()) return;
    for (const auto [atom, positive] : literals_of(goal->items[1], declarations_)) {
      const PredicateId predicate = atom->head() == "=" ? equality(*atom) : declarations_.predicate(*atom);
      description_.goal.push_back(fact(predicate, *atom, positive ? 1 : 0));
    }
  }

  /// In a goal, `(= a b)` is a fact that holds from the start or never.
  PredicateId equality(const Sexpression& atom) {
    atom.expect_operands(2);
    if (!equality_) equality_ = description_.add_predicate({"=", 2, Role::fact, atom.span});
    Fact stated = fact(*equality_, atom);
    if (stated.arguments[0] == stated.arguments[1]) description_.initial.push_back(std::move(stated));
    return *equality_;
  }

  /// Without a metric, every action costs 1.
  bool minimizes_cost() const {
    const Sexpression* metric = definitions_.section(":metric");
    if (metric == nullptr) return false;
    metric->expect_operands(2);
    if (metric->items[2].head() == "total-time" || metric->items[2].key() == "total-time") {
      refuse_unsupported(metric->items[2], "time and metrics of it");
    }
    if (metric->items[1].key() != "minimize" || !is_total_cost(metric->items[2])) {
      refuse_unsupported(*metric, "numeric fluents, and metrics other than 'minimize (total-cost)',");
    }
    return true;
  }

  void add_costs() {
    keep_values_that_are_costs();
    int& decimals = description_.cost_decimals;
    const auto widen = [&](const Sexpression* number) {
      decimals = std::max(decimals, decimals_of_cost(number->word, number->span));
    };
    for (const Value& value : values_) widen(value.number);
    for (const PddlAction& action : actions_) std::ranges::for_each(action.fixed_costs, widen);
    add_values();
    if (minimizes_cost()) {
      for (PddlAction& action : actions_) action.schema.cost = cost_of(action);
      return;
    }
    decimals = 0;
    const auto has_cost = [](const PddlAction& a) {
      return !a.fixed_costs.empty() || !a.looked_up_costs.empty();
    };
    if (definitions_.problem() && std::ranges::any_of(actions_, has_cost)) {
      context_.diagnostics.warn(
          definitions_.problem()->items[1].span,
          "the problem has no (:metric minimize (total-cost)), so every action costs 1");
    }
  }

  void keep_values_that_are_costs() {
    std::vector<bool> is_used(description_.predicates.size());
    for (const PddlAction& action : actions_) {
      for (const FactPattern& pattern : action.schema.present) is_used[pattern.predicate] = true;
    }
    std::erase_if(values_, [&](const Value& value) { return !is_used[value.fact.predicate]; });
  }

  void add_values() {
    absl::flat_hash_map<std::pair<PredicateId, std::vector<NameId>>, NameId> stated;
    for (auto& [fact, number] : values_) {
      context_.budget.check();
      const NameId value = scaled(*number).index;
      const NameId first = stated.try_emplace({fact.predicate, fact.arguments}, value).first->second;
      if (description_.names[first].text != description_.names[value].text) {
        refuse(fact.span, "this function is given two different values");
      }
      fact.arguments.push_back(value);
      description_.initial.push_back(std::move(fact));
    }
  }

  Formula scaled(const Sexpression& number) {
    return description_.integer(scale_cost(number.word, description_.cost_decimals, number.span),
                                number.span);
  }

  Formula cost_of(const PddlAction& action) {
    std::vector<Formula> amounts = action.looked_up_costs;
    for (const Sexpression* number : action.fixed_costs) amounts.push_back(scaled(*number));
    if (amounts.empty()) return description_.integer("0", action.schema.span);
    Formula sum = amounts.front();
    for (const Formula& amount : std::span(amounts).subspan(1)) {
      sum = Formula::apply(Formula::Kind::arithmetic, "+", {sum, amount}, amount.span);
    }
    return sum;
  }

  const Definitions& definitions_;
  Context& context_;
  Description description_;
  Declarations declarations_;
  std::vector<PddlAction> actions_;
  std::vector<Value> values_;
  std::optional<PredicateId> equality_;
};

}  // namespace

Description read_pddl(const Definitions& definitions, Context& context) {
  return PddlReader(definitions, context).read();
}

}  // namespace retort::planner

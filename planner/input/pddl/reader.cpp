#include "planner/input/pddl/reader.hpp"

#include <algorithm>

#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "planner/input/decimal.hpp"
#include "planner/input/pddl/actions.hpp"
#include "planner/input/pddl/costs.hpp"
#include "planner/input/pddl/formulas.hpp"
#include "planner/input/pddl/metric.hpp"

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
                      context) {}

  Description read() && {
    description_.notation = Notation::pddl;
    description_.title = definitions_.problem_name();
    read_declarations();
    const std::vector<const Sexpression*> rules = definitions_.sections(":derived");
    for (const Sexpression* rule : rules) declare_pddl_derived(*rule, declarations_);
    for (const Sexpression* rule : rules) context_.attempt([&] { read_pddl_derived(*rule, declarations_); });
    for (const Sexpression* section : definitions_.sections(":action")) {
      context_.attempt([&] { description_.actions.push_back(read_pddl_action(*section, declarations_)); });
    }
    warn_of_namesakes();
    declarations_.warn_of_misspelt_parents();
    for (const char* keyword : {":timeless", ":init"}) {
      for (const Sexpression* section : definitions_.sections(keyword)) {
        for (const Sexpression& item : section->operands()) context_.attempt([&] { read_initial(item); });
      }
    }
    refuse_contradictions();
    if (definitions_.problem()) context_.attempt([&] { read_goal(); });
    context_.diagnostics.raise_errors();
    const std::optional<Metric> metric = read_metric();
    warn_of_idle_costs(definitions_, declarations_, context_.diagnostics);
    if (!make_plain_with_costs(definitions_, values_, declarations_, context_.budget)) {
      add_values();
      if (definitions_.problem()) warn_of_functions_without_values(description_, context_.diagnostics);
      charge_for_metric(metric, description_);
    }
    return std::move(description_);
  }

 private:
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

  void warn_of_namesakes() {
    absl::flat_hash_set<std::string> names;
    for (const Schema& action : description_.actions) {
      if (names.insert(fold_case(action.name)).second) continue;
      context_.diagnostics.warn(
          action.span, fmt::format("there is already an action '{}', so a step of that name may mean either",
                                   action.name));
    }
  }

  /// Of a formula whose arguments are objects.
  Fact fact(PredicateId predicate, const Formula& atom, Count count = 1) const {
    context_.budget.check();
    Fact stated{predicate, {}, count, atom.span};
    for (const Formula& argument : atom.operands)
      if (argument.kind == Formula::Kind::name) stated.arguments.push_back(argument.index);
    return stated;
  }

  bool is_stored_fact(const Formula& formula) const {
    return formula.kind == Formula::Kind::fact && description_.predicates[formula.index].role == Role::fact;
  }

  void read_initial(const Sexpression& item) {
    if (item.head() == "=") {
      item.expect_operands(2);
      const Sexpression& term = item.items[1];
      const bool is_function = term.is_list() || declarations_.is_function(term);
      if (is_function || (is_decimal(item.items[2].word) && !is_decimal(term.word))) return read_value(item);
    }
    std::vector<std::string> variables;
    for (const auto& [atom, positive] :
         literals_of(PddlFormulaReader(declarations_, variables).condition(item))) {
      if (is_equality(atom, description_)) {
        if ((atom.operands[0].index == atom.operands[1].index) != positive)
          refuse(atom.span, "this cannot hold: an object is equal to itself and to no other");
      } else if (is_stored_fact(atom)) {
        (positive ? description_.initial : denied_).push_back(fact(atom.index, atom));
      } else if (atom.kind != Formula::Kind::fact) {
        refuse(atom.span, "the initial situation is a list of facts and values, with no alternatives in it");
      } else if (positive) {
        context_.diagnostics.warn(atom.span,
                                  "this predicate is derived, so its definition alone says where it holds");
      }
    }
  }

  void read_value(const Sexpression& equation) {
    const Sexpression& term = equation.items[1];
    const Sexpression& number = equation.items[2];
    const std::optional<Decimal> value = Decimal::parse(number.word);
    if (!value) {
      declarations_.refuse_if_object_fluent(term);
      refuse(number.span, "expected a decimal number, as in (= (distance a b) 2.5)");
    }
    if (term.is_constant("total-cost") && !value->is_zero()) {
      context_.diagnostics.warn(number.span,
                                "a plan's cost is that of its steps, so this start value is left out");
    }
    if (declarations_.is_foreign_function(term)) {
      context_.diagnostics.warn(term.span,
                                "the domain does not declare this function, so its value is left out");
      return;
    }
    std::vector<std::string> variables;
    const Formula fluent = PddlFormulaReader(declarations_, variables).number(term);
    if (fluent.kind != Formula::Kind::value)
      refuse(term.span, "expected a function, as in (= (distance a b) 2.5)");
    values_.push_back({fact(fluent.index, fluent), &number});
  }

  std::optional<Metric> read_metric() {
    const Sexpression* section = definitions_.section(":metric");
    if (section == nullptr) return std::nullopt;
    section->expect_operands(2);
    const std::string direction = section->items[1].key();
    if (direction != "minimize" && direction != "maximize")
      refuse(section->items[1].span, "a metric starts with 'minimize' or 'maximize'");
    std::vector<std::string> variables;
    return Metric{PddlFormulaReader(declarations_, variables).number(section->items[2]),
                  direction == "maximize"};
  }

  /// `total-cost` and `total-time` start at 0, and each step takes a unit of time.
  void add_values() {
    keep_values_in_use(values_, std::vector(description_.predicates.size(), true), context_.budget);
    for (const std::string_view name : {"total-cost", "total-time"}) {
      const std::optional<PredicateId> function = declarations_.find_function(name);
      if (!function || description_.predicates[*function].arity != 1) continue;
      const Span span = description_.predicates[*function].span;
      if (std::ranges::none_of(values_,
                               [&](const FunctionValue& each) { return each.fact.predicate == function; }))
        description_.initial.push_back({*function, {description_.number("0", span).index}, 1, span});
      if (name != "total-time") continue;
      const Formula time = Formula::about(Formula::Kind::value, *function,
                                          {operation(Formula::Kind::wildcard, "", span)}, span);
      for (Schema& action : description_.actions)
        action.effects.push_back(
            operation(Formula::Kind::effect, "increase", span, time, description_.number("1", span)));
    }
    for (auto& [stated, number] : polled(values_, context_.budget)) {
      stated.arguments.push_back(description_.number(std::string(number->word), number->span).index);
      description_.initial.push_back(std::move(stated));
    }
  }

  void refuse_contradictions() {
    if (denied_.empty()) return;
    absl::flat_hash_set<std::pair<PredicateId, std::vector<NameId>>> stated;
    for (const Fact& fact : polled(description_.initial, context_.budget))
      stated.emplace(fact.predicate, fact.arguments);
    for (const Fact& fact : polled(denied_, context_.budget))
      if (stated.contains({fact.predicate, fact.arguments}))
        context_.diagnostics.error(fact.span, "this fact is both true and false in :init");
  }

  void read_goal() {
    const Sexpression* goal = definitions_.section(":goal");
    if (goal == nullptr) refuse(definitions_.problem()->span, "the problem has no :goal");
    if (goal->operands().size() > 1)
      refuse(goal->items[2].span, "a goal is one formula; is an 'and' missing?");
    description_.goal_span = goal->span;
    if (goal->operands().empty()) return;
    std::vector<std::string> variables;
    for (Literal& literal :
         literals_of(PddlFormulaReader(declarations_, variables).condition(goal->items[1]))) {
      const Formula& atom = literal.formula;
      if (is_stored_fact(atom) || is_equality(atom, description_)) {
        description_.goal.push_back(
            fact(is_stored_fact(atom) ? atom.index : equality(atom), atom, literal.positive ? 1 : 0));
      } else {
        add_goal_condition(std::move(literal).as_condition(), variables);
      }
    }
  }

  /// Each condition numbers its own variables, as a goal may have thousands.
  void add_goal_condition(Formula condition, const std::vector<std::string>& variables) {
    const Span span = condition.span;
    Statement statement{std::move(condition), {}, span};
    absl::flat_hash_map<std::uint32_t, std::uint32_t> numbers;
    walk_formula(statement.condition, [&](Formula& part) {
      if (part.kind != Formula::Kind::variable && part.kind != Formula::Kind::quantifier) return;
      const auto [number, is_new] = numbers.try_emplace(part.index, numbers.size());
      if (is_new) statement.variables.push_back(variables[part.index]);
      part.index = number->second;
    });
    description_.goal_conditions.push_back(std::move(statement));
  }

  /// In a goal, `(= a b)` is a fact that holds from the start or never.
  PredicateId equality(const Formula& atom) {
    if (!equality_) equality_ = description_.add_predicate({"=", 2, Role::fact, atom.span});
    Fact stated = fact(*equality_, atom);
    if (stated.arguments[0] == stated.arguments[1]) description_.initial.push_back(std::move(stated));
    return *equality_;
  }

  const Definitions& definitions_;
  Context& context_;
  Description description_;
  Declarations declarations_;
  std::vector<FunctionValue> values_;
  std::vector<Fact> denied_;  // What `:init` says is false.
  std::optional<PredicateId> equality_;
};

}  // namespace

Description read_pddl(const Definitions& definitions, Context& context) {
  return PddlReader(definitions, context).read();
}

}  // namespace retort::planner

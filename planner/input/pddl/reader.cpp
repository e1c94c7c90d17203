#include "planner/input/pddl/reader.hpp"

#include <algorithm>

#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "planner/input/decimal.hpp"
#include "planner/input/pddl/actions.hpp"
#include "planner/input/pddl/costs.hpp"
#include "planner/input/pddl/literals.hpp"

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
    for (const Sexpression* section : definitions_.sections(":action")) {
      context_.attempt([&] { actions_.push_back(read_pddl_action(*section, declarations_)); });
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
    add_costs(definitions_, actions_, std::move(values_), description_, context_);
    for (PddlAction& action : actions_) description_.actions.push_back(std::move(action.schema));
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
    for (const PddlAction& action : actions_) {
      if (names.insert(fold_case(action.schema.name)).second) continue;
      context_.diagnostics.warn(
          action.schema.span,
          fmt::format("there is already an action '{}', so a step of that name may mean either",
                      action.schema.name));
    }
  }

  Fact fact(PredicateId predicate, const Sexpression& atom, Count count = 1) {
    context_.budget.check();
    Fact stated{predicate, {}, count, atom.span};
    for (const Sexpression& operand : atom.operands()) {
      if (operand.is_variable())
        refuse(operand.span, fmt::format("expected an object, not '{}'", operand.word));
      const NameId object = declarations_.object(operand);
      declarations_.check_object({predicate, stated.arguments.size()}, operand, object);
      stated.arguments.push_back(object);
    }
    return stated;
  }

  void read_initial(const Sexpression& item) {
    if (item.head() == "=") {
      item.expect_operands(2);
      const Sexpression& term = item.items[1];
      const bool is_function = term.is_list() || is_total_cost(term) || declarations_.is_function(term);
      if (is_function || (is_decimal(item.items[2].word) && !is_decimal(term.word))) return read_value(item);
    }
    for (const auto [atom, positive] : literals_of(item, declarations_)) {
      if (atom->head() == "=") {
        atom->expect_operands(2);
        if ((declarations_.object(atom->items[1]) == declarations_.object(atom->items[2])) != positive)
          refuse(atom->span, "this cannot hold: an object is equal to itself and to no other");
      } else {
        (positive ? description_.initial : denied_).push_back(fact(declarations_.predicate(*atom), *atom));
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
    if (!is_total_cost(term)) {
      values_.push_back({fact(declarations_.function(term), term), &number});
    } else if (!value->is_zero()) {
      context_.diagnostics.warn(number.span,
                                "a plan's cost is that of its steps, so this start value is left out");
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

  const Definitions& definitions_;
  Context& context_;
  Description description_;
  Declarations declarations_;
  std::vector<PddlAction> actions_;
  std::vector<FunctionValue> values_;
  std::vector<Fact> denied_;  // What `:init` says is false.
  std::optional<PredicateId> equality_;
};

}  // namespace

Description read_pddl(const Definitions& definitions, Context& context) {
  return PddlReader(definitions, context).read();
}

}  // namespace retort::planner

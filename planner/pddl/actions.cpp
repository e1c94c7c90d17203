#include "planner/pddl/actions.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "engine/source/diagnostic.hpp"
#include "planner/description/decimal.hpp"
#include "planner/pddl/literals.hpp"

namespace retort::planner {
namespace {

class PddlActionReader {
 public:
  PddlActionReader(const Sexpression& action, Declarations& declarations)
      : text_(action), declarations_(declarations), schema_(action_.schema) {}

  PddlAction read() && {
    if (text_.operands().empty() || text_.items[1].word.starts_with(':'))
      refuse(text_.span, "an action needs a name");
    schema_.name = text_.items[1].expect_word("the action's name").word;
    schema_.span = text_.items[1].span;
    const auto [parameters, precondition, effect] = parts();
    if (parameters != nullptr) read_parameters(parameters->expect_list("the parameters"));
    if (precondition != nullptr) {
      for (const Literal literal : literals_of(*precondition, declarations_)) add_precondition(literal);
    }
    if (effect != nullptr) {
      for (const Literal literal : literals_of(*effect, declarations_)) add_effect(literal);
    }
    add_type_tests();
    return std::move(action_);
  }

 private:
  /// A keyword that nothing follows counts as missing.
  std::array<const Sexpression*, 3> parts() const {
    const std::array<std::string, 3> keys = {":parameters", ":precondition", ":effect"};
    std::array<const Sexpression*, 3> found{};
    for (std::size_t at = 2; at < text_.items.size(); ++at) {
      const Sexpression& key = text_.items[at];
      if (key.key() == ":duration") refuse_unsupported(key, "time and durative actions");
      if (key.key() == ":vars") refuse_unsupported(key, "quantifiers");
      if (key.head().starts_with(':')) refuse(key.span, "a ')' is missing before this");
      if (key.is_list())
        refuse(key.span, "expected :parameters, :precondition or :effect; is an 'and' missing?");
      const std::size_t which = std::ranges::find(keys, key.key()) - keys.begin();
      if (which == keys.size()) {
        refuse(key.span, fmt::format("an action has no part '{}'{}", key.word, suggestion(key.key(), keys)));
      }
      if (found[which] != nullptr) refuse(key.span, fmt::format("this action has '{}' twice", key.word));
      if (at + 1 < text_.items.size() && !text_.items[at + 1].word.starts_with(':'))
        found[which] = &text_.items[++at];
    }
    return found;
  }

  void read_parameters(const Sexpression& list) {
    parameters_ = read_typed_list(list.items);
    if (parameters_.size() > most_facts_in_action) {
      refuse(list.span, fmt::format("an action may have at most {} parameters", most_facts_in_action));
    }
    for (const TypedName& parameter : parameters_) {
      const Sexpression& name = parameter.name->expect_word("a parameter");
      if (!name.is_variable())
        refuse(name.span, fmt::format("a parameter starts with '?', as in '?{}'", name.word));
      if (std::ranges::count(schema_.variables, name.key()) != 0) {
        refuse(name.span, fmt::format("the parameter '{}' is declared twice", name.word));
      }
      schema_.variables.push_back(name.key());
    }
    schema_.shown = schema_.variables.size();
  }

  void add_precondition(Literal literal) {
    const Sexpression& atom = *literal.atom;
    if (atom.head() == "=") {
      atom.expect_operands(2);
      schema_.conditions.push_back(Formula::apply(
          Formula::Kind::comparison,
          literal.positive ? "==" : "!=", {argument(atom.items[1]), argument(atom.items[2])}, atom.span));
    } else {
      (literal.positive ? schema_.present : schema_.forbids)
          .push_back(pattern(declarations_.predicate(atom), atom));
    }
  }

  void add_effect(Literal literal) {
    const Sexpression& atom = *literal.atom;
    if (atom.head() == "=") refuse(atom.span, "an effect cannot be an equality");
    if (atom.head() == "increase" && literal.positive && !declarations_.is_atom(atom)) {
      add_cost(atom);
    } else {
      (literal.positive ? schema_.adds : schema_.deletes)
          .push_back(pattern(declarations_.predicate(atom), atom));
    }
  }

  void add_cost(const Sexpression& increase) {
    increase.expect_operands(2);
    const Sexpression& amount = increase.items[2];
    if (!is_total_cost(increase.items[1]) || is_total_cost(amount)) {
      refuse_unsupported(increase, "numeric fluents, other than (total-cost),");
    }
    if (!amount.is_list()) {
      if (!is_decimal(amount.word))
        refuse(amount.span, fmt::format("expected a number, not '{}'", amount.word));
      count_one_more(amount.span);
      action_.fixed_costs.push_back(&amount);
      return;
    }
    refuse_if_unsupported(amount);
    FactPattern look_up = pattern(declarations_.function(amount), amount);
    action_.looked_up_costs.push_back(Formula::variable(schema_.variables.size(), amount.span));
    schema_.variables.emplace_back("cost");
    look_up.arguments.push_back(action_.looked_up_costs.back());
    schema_.present.push_back(std::move(look_up));
  }

  void add_type_tests() {
    std::vector<bool> is_bound(schema_.variables.size());
    for (const FactPattern& fact : schema_.present) {
      for (const Formula& part : fact.arguments) {
        if (part.kind == Formula::Kind::variable) is_bound[part.index] = true;
      }
    }
    for (std::size_t i = 0; i < parameters_.size(); ++i) {
      const Span span = parameters_[i].name->span;
      if (const auto test = declarations_.type_test(parameters_[i], !is_bound[i])) {
        schema_.present.push_back({*test, {Formula::variable(i, span)}, 1, span});
      }
    }
  }

  FactPattern pattern(PredicateId predicate, const Sexpression& atom) {
    count_one_more(atom.span);
    FactPattern fact{predicate, {}, 1, atom.span};
    for (const Sexpression& operand : atom.operands()) fact.arguments.push_back(argument(operand));
    return fact;
  }

  void count_one_more(Span where) {
    if (++facts_ <= most_facts_in_action) return;
    refuse(where, fmt::format("an action may mention at most {} facts", most_facts_in_action));
  }

  Formula argument(const Sexpression& term) {
    if (!term.is_variable()) return Formula::name(declarations_.object(term), term.span);
    const auto found = std::ranges::find(schema_.variables, term.key());
    if (found == schema_.variables.end()) {
      refuse(term.span, fmt::format("'{}' is no parameter of '{}'{}", term.word, schema_.name,
                                    suggestion(term.key(), schema_.variables)));
    }
    return Formula::variable(found - schema_.variables.begin(), term.span);
  }

  const Sexpression& text_;
  Declarations& declarations_;
  PddlAction action_;
  Schema& schema_;
  std::vector<TypedName> parameters_;
  std::size_t facts_ = 0;
};

}  // namespace

PddlAction read_pddl_action(const Sexpression& action, Declarations& declarations) {
  return PddlActionReader(action, declarations).read();
}

bool is_total_cost(const Sexpression& term) {
  return term.key() == "total-cost" || (term.head() == "total-cost" && term.operands().empty());
}

}  // namespace retort::planner

#include "planner/input/pddl/actions.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "planner/input/decimal.hpp"
#include "planner/input/pddl/literals.hpp"

namespace retort::planner {
namespace {

void refuse_if_unsupported_part(const Sexpression& keyword) {
  const std::string key = keyword.key();
  if (key == ":duration") refuse_unsupported(keyword, "time and durative actions");
  if (key == ":vars") refuse_unsupported(keyword, "quantifiers");
  if (key == ":observe" || key == ":sense") refuse_unsupported(keyword, "sensing actions");
  if (key == ":agent") refuse_unsupported(keyword, "multiple agents");
  if (key == ":expansion" || key == ":task") refuse_unsupported(keyword, "task hierarchies");
}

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
      refuse_if_unsupported_part(key);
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
      if (!name.is_variable()) {
        const bool follows_dash = !schema_.variables.empty() && schema_.variables.back().ends_with('-');
        refuse(name.span, follows_dash ? "the '-' before a type needs a space before it"
                                       : fmt::format("a parameter starts with '?', as in '?{}'", name.word));
      }
      if (std::ranges::count(schema_.variables, name.key()) != 0) {
        refuse(name.span, fmt::format("the parameter '{}' is declared twice", name.word));
      }
      schema_.variables.push_back(name.key());
      parameter_types_.push_back(declarations_.types_of(parameter));
    }
    schema_.shown = schema_.variables.size();
    is_bound_.resize(schema_.shown);
  }

  void add_precondition(Literal literal) {
    const Sexpression& atom = *literal.atom;
    if (atom.head() == "=") {
      atom.expect_operands(2);
      schema_.conditions.push_back(Formula::apply(
          Formula::Kind::comparison,
          literal.positive ? "==" : "!=", {argument(atom.items[1]), argument(atom.items[2])}, atom.span));
    } else if (literal.positive) {
      require(pattern(declarations_.predicate(atom), atom));
    } else {
      schema_.forbids.push_back(pattern(declarations_.predicate(atom), atom));
    }
  }

  void require(FactPattern fact) {
    for (const Formula& part : fact.arguments) {
      if (part.kind == Formula::Kind::variable) is_bound_[part.index] = true;
    }
    schema_.present.push_back(std::move(fact));
  }

  void add_effect(Literal literal) {
    const Sexpression& atom = *literal.atom;
    if (atom.head() == "=") refuse(atom.span, "an effect cannot be an equality");
    if (atom.head() == "increase" && literal.positive && !declarations_.is_atom(atom)) {
      add_cost(atom);
    } else {
      (literal.positive ? schema_.adds : schema_.deletes)
          .push_back(pattern(declarations_.predicate(atom), atom, literal.positive));
    }
  }

  void add_cost(const Sexpression& increase) {
    increase.expect_operands(2);
    const Sexpression& amount = increase.items[2];
    if (!is_total_cost(increase.items[1]) || is_total_cost(amount)) {
      refuse_unsupported(increase, "numeric fluents, other than (total-cost),");
    }
    if (!amount.is_list() && !declarations_.is_function(amount)) {
      if (!is_decimal(amount.word))
        refuse(amount.span, fmt::format("expected a number or a function, not '{}'", amount.word));
      count_one_more(amount.span);
      action_.fixed_costs.push_back(&amount);
      return;
    }
    refuse_if_unsupported(amount);
    require(pattern(declarations_.function(amount), amount));
    action_.looked_up_costs.push_back(Formula::variable(schema_.variables.size(), amount.span));
    schema_.variables.emplace_back("cost");
    schema_.present.back().arguments.push_back(action_.looked_up_costs.back());
  }

  void add_type_tests() {
    for (std::size_t i = 0; i < parameters_.size(); ++i) {
      const Span span = parameters_[i].name->span;
      if (const auto test = declarations_.type_test(parameters_[i], !is_bound_[i])) {
        schema_.present.push_back({*test, {Formula::variable(i, span)}, 1, span});
      }
    }
  }

  FactPattern pattern(PredicateId predicate, const Sexpression& atom, bool is_added = false) {
    count_one_more(atom.span);
    FactPattern fact{predicate, {}, 1, atom.span};
    for (const Sexpression& operand : atom.operands()) {
      const Declarations::Place place{predicate, fact.arguments.size()};
      const Formula& given = fact.arguments.emplace_back(argument(operand));
      if (given.kind == Formula::Kind::name) {
        declarations_.check_object(place, operand, given.index);
        continue;
      }
      // A parameter of a wider type is fine in a test, or once a test has narrowed it.
      const bool may_be_wider = !is_added || is_bound_[given.index] || !schema_.conditions.empty();
      declarations_.check_variable(place, operand, parameter_types_[given.index], may_be_wider);
    }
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
  std::vector<TypeUnion> parameter_types_;
  std::vector<bool> is_bound_;  // By parameter: whether a fact that must be there mentions it.
  std::size_t facts_ = 0;
};

}  // namespace

PddlAction read_pddl_action(const Sexpression& action, Declarations& declarations) {
  return PddlActionReader(action, declarations).read();
}

}  // namespace retort::planner

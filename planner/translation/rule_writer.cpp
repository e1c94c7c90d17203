#include "planner/translation/rule_writer.hpp"

#include <utility>

#include "planner/translation/identifiers.hpp"

namespace retort::planner {
namespace {

using syntax::Expression;
using Kind = Expression::Kind;

class RuleWriter {
 public:
  RuleWriter(const Description& description, const Sorts& sorts, const Signature& signature,
             std::size_t action)
      : description_(description),
        sorts_(sorts),
        signature_(signature),
        action_(action),
        schema_(description.actions[action]),
        in_head_(schema_.variables.size()) {
    for (const std::string& name : schema_.variables) variables_.push_back(identifiers_.variable(name));
    rest_ = word(identifiers_.variable("facts"));
  }

  syntax::Rule write() && {
    rule_.name = "execAction";
    rule_.span = schema_.span;
    rule_.patterns.push_back(label());
    rule_.patterns.push_back(situation());
    for (const FactPattern& pattern : schema_.present) {
      Expression holding_it = multiset({fact(pattern)}, word("_"));
      add_condition("==", situation_as_far_as(pattern), std::move(holding_it));
    }
    for (const Formula& condition : schema_.conditions) rule_.conditions.push_back(formula(condition));
    for (const FactPattern& pattern : schema_.forbids) {
      add_condition("absent", fact(pattern), situation_as_far_as(pattern));
    }
    rule_.body = schema_.cost
                     ? make_expression(Kind::tuple, "", schema_.span, result(), formula(*schema_.cost))
                     : result();
    return std::move(rule_);
  }

 private:
  Expression label() {
    Expression step = make_expression(Kind::constructor, signature_.actions[action_], schema_.span);
    for (std::size_t i = 0; i < schema_.shown; ++i) step.arguments.push_back(word(linear_variable(i)));
    return step;
  }

  Expression situation() {
    std::vector<Expression> items;
    for (const auto* patterns : {&schema_.takes, &schema_.needs}) {
      for (const FactPattern& pattern : *patterns) {
        for (Count copy = 0; copy < pattern.count; ++copy) items.push_back(fact(pattern, true));
      }
    }
    return multiset(std::move(items), rest_);
  }

  /// The rest of the situation, with the matched facts put back that could be this one.
  Expression situation_as_far_as(const FactPattern& sought) {
    std::vector<Expression> items;
    for (const auto* patterns : {&schema_.takes, &schema_.needs}) {
      for (const FactPattern& pattern : *patterns) {
        if (pattern.predicate == sought.predicate) items.push_back(fact(pattern));
      }
    }
    return multiset(std::move(items), rest_);
  }

  Expression result() {
    Expression rest = rest_;
    const auto erase = [&](const FactPattern& pattern) {
      return make_expression(Kind::call, "erase", pattern.span, fact(pattern), std::move(rest));
    };
    for (const FactPattern& pattern : schema_.deletes) rest = erase(pattern);
    for (const FactPattern& pattern : schema_.adds) rest = multiset({fact(pattern)}, erase(pattern));
    std::vector<Expression> items;
    for (const auto* patterns : {&schema_.gives, &schema_.needs}) {
      for (const FactPattern& pattern : *patterns) items.insert(items.end(), pattern.count, fact(pattern));
    }
    return multiset(std::move(items), std::move(rest));
  }

  Expression fact(const FactPattern& pattern, bool in_head = false) {
    Expression atom =
        make_expression(Kind::constructor, signature_.predicates[pattern.predicate], pattern.span);
    for (std::size_t i = 0; i < pattern.arguments.size(); ++i) {
      atom.arguments.push_back(
          formula(pattern.arguments[i], sorts_.of_argument(pattern.predicate, i), in_head));
    }
    return atom;
  }

  /// `place` is the sort that is expected, which for a condition means nothing.
  Expression formula(const Formula& given, Sort place = Sort::integer, bool in_head = false) {
    switch (given.kind) {
      case Formula::Kind::variable: {
        Expression variable = word(in_head ? linear_variable(given.index) : variables_[given.index]);
        return sorts_.of_variable(action_, given.index) == place ? variable : in_place(variable, place);
      }
      case Formula::Kind::name: {
        const Name& name = description_.names[given.index];
        return name.is_number ? in_place(make_expression(Kind::integer, name.text, given.span), place)
                              : make_expression(Kind::constructor, signature_.names[given.index], given.span);
      }
      case Formula::Kind::arithmetic: return in_place(operation(given, Sort::integer), place);
      case Formula::Kind::comparison: return operation(given, sorts_.of_operands(given));
      default: return operation(given, place);
    }
  }

  Expression operation(const Formula& given, Sort operands) {
    const Kind kind = given.operands.empty() ? Kind::constructor : Kind::call;
    Expression call = make_expression(kind, given.operation, given.span);
    for (const Formula& operand : given.operands) call.arguments.push_back(formula(operand, operands));
    return call;
  }

  Expression in_place(Expression integer, Sort place) const {
    if (place == Sort::integer) return integer;
    return make_expression(Kind::constructor, signature_.number, schema_.span, std::move(integer));
  }

  /// A left side is linear, so a variable's later occurrences are new variables that must equal it.
  std::string linear_variable(std::size_t index) {
    if (!in_head_[index]) {
      in_head_[index] = true;
      return variables_[index];
    }
    std::string twin = identifiers_.variable(variables_[index]);
    add_condition("==", word(variables_[index]), word(twin));
    return twin;
  }

  void add_condition(std::string operation, Expression left, Expression right) {
    rule_.conditions.push_back(
        make_expression(Kind::call, std::move(operation), schema_.span, std::move(left), std::move(right)));
  }

  Expression word(std::string name) const {
    return make_expression(Kind::name, std::move(name), schema_.span);
  }

  Expression multiset(std::vector<Expression> items, Expression tail) const {
    if (items.empty()) return tail;
    items.push_back(std::move(tail));
    return {Kind::multiset, "", std::move(items), schema_.span, true};
  }

  const Description& description_;
  const Sorts& sorts_;
  const Signature& signature_;
  const std::size_t action_;
  const Schema& schema_;
  Identifiers identifiers_;
  std::vector<std::string> variables_;
  std::vector<bool> in_head_;
  Expression rest_{};
  syntax::Rule rule_{};
};

}  // namespace

syntax::Rule write_rule(const Description& description, const Sorts& sorts, const Signature& signature,
                        std::size_t action) {
  return RuleWriter(description, sorts, signature, action).write();
}

}  // namespace retort::planner

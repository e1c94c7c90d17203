#include "engine/calculi/tabled_rules.hpp"

namespace retort::calculi {
namespace {

Rule rule_for_table(const Program& program, const Definition& function) {
  Rule rule{.span = function.span};
  const auto variable = [&](std::string name) {
    rule.variables.push_back(std::move(name));
    return Term::variable(rule.variables.size() - 1);
  };
  std::vector<Term> arguments;
  while (arguments.size() < function.arity)
    arguments.push_back(variable("x" + std::to_string(arguments.size() + 1)));
  TermStore& terms = program.terms;
  rule.head = terms.make(function.symbol, arguments);
  rule.body = variable("y");
  const Term values = variable("values");
  const Term before = variable("before");
  const Term all = terms.make(builtin::primitive(Primitive::solutions), {rule.head});
  rule.conditions = {
      {terms.make(builtin::primitive(Primitive::members), {all}), values},
      {terms.make(builtin::append, {before, terms.make(builtin::cons, {rule.body, variable("after")})}),
       values}};
  return rule;
}

}  // namespace

TabledRules::TabledRules(const Program& program) : program_(program) {
  for (const Definition& function : program.definitions)
    if (function.is_tabled) rules_.emplace(function.symbol, rule_for_table(program, function));
}

}  // namespace retort::calculi

#include "theories/reactions/compiler/lowering/callable.hpp"

#include <algorithm>
#include <set>

#include "engine/language/program/canonical.hpp"
#include "engine/language/terms/walk.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/expressions.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {
namespace {

std::vector<Term> expressions_in(const Rule& rule) {
  std::vector<Term> expressions{rule.body};
  for (const Joinability& condition : rule.conditions)
    expressions.insert(expressions.end(), {condition.left, condition.right});
  return expressions;
}

std::vector<Term> expressions_in(const Definition& function) {
  std::vector<Term> expressions;
  for (const Rule& rule : function.rules)
    std::ranges::copy(expressions_in(rule), std::back_inserter(expressions));
  return expressions;
}

}  // namespace

std::optional<std::vector<Guard>> guards_of(const Rule& rule) {
  std::vector<bool> known(rule.variables.size());
  const auto learn = [&](Term pattern) {
    for (const std::size_t variable : variables_of(pattern)) known[variable] = true;
  };
  learn(rule.head);
  std::vector<Guard> guards;
  for (const auto& [left, right] : rule.conditions) {
    const Guard guard = uses_only(left, known) ? Guard{right, left} : Guard{left, right};
    const bool can_match =
        uses_only(guard.pattern, known) || (guard.pattern.is_data() && guard.pattern.is_plain());
    if (!uses_only(guard.value, known) || !can_match) return std::nullopt;
    learn(guard.pattern);
    guards.push_back(guard);
  }
  return uses_only(rule.body, known) ? std::optional(guards) : std::nullopt;
}

// Under other axioms, equal elements may have different words.
Callable::Callable(const Program& program, CompiledSwitches switches)
    : program_(program),
      switches_(switches),
      hashes_collections_(switches.is_on(CompiledShortCut::hashed_collections) &&
                          !has_general_axioms(program)) {}

std::optional<CollectionOperation> Callable::operation_of(Term expression) const {
  if (!hashes_collections_ && !expression.has_head(internal::least)) return std::nullopt;
  return collection_operation(program_, expression);
}

// The prelude's intersection, difference and subset do not look at the second set if the first is empty.
bool Callable::is_strict(Term call, std::size_t argument) const {
  if (const auto operation = operation_of(call))
    return argument == 0 || operation == CollectionOperation::sum;
  return strict_.at(call.symbol())[argument];
}

std::vector<Symbol> Callable::reached_from(std::vector<Term> expressions) const {
  std::set<Symbol> reached;
  while (!expressions.empty()) {
    const Term expression = expressions.back();
    expressions.pop_back();
    visit(expression, [&](Term part) {
      if (is_user_call(part) && !operation_of(part) && reached.insert(part.symbol()).second)
        std::ranges::copy(expressions_in(program_[part.symbol()]), std::back_inserter(expressions));
      return !part.is_data();
    });
  }
  return {reached.begin(), reached.end()};
}

bool Callable::is_recursive(Symbol function) {
  if (!recursive_.contains(function))
    recursive_[function] =
        std::ranges::binary_search(reached_from(expressions_in(program_[function])), function);
  return recursive_[function];
}

bool Callable::may_loop(Term expression) {
  return std::ranges::any_of(reached_from({expression}),
                             [&](Symbol function) { return is_recursive(function); });
}

bool Callable::demands(Term expression, Term variable) const {
  if (expression.is_data()) return expression == variable;
  const Symbol head = expression.symbol();
  const auto in = [&](std::size_t argument) { return demands(expression[argument], variable); };
  if (head == builtin::if_then_else) return in(0) || (in(1) && in(2));
  if (head.is_function() && !is_user_call(expression)) return in(0);
  for (std::size_t i = 0; i < expression.arguments().size(); ++i)
    if ((head.is_primitive() || (head.is_function() && is_strict(expression, i))) && in(i)) return true;
  return false;
}

// The greatest fixed point: every parameter is strict until some rule does without it.
void Callable::find_strict_parameters(const std::vector<Symbol>& functions) {
  for (const Symbol function : functions) strict_[function].assign(program_[function].arity, true);
  const auto needs = [&](const Rule& rule, Term parameter) {
    return !parameter.is_variable() || std::ranges::any_of(expressions_in(rule), [&](Term expression) {
      return demands(expression, parameter);
    });
  };
  for (bool changed = true; changed;) {
    changed = false;
    for (const Symbol function : functions) {
      for (std::size_t i = 0; i < program_[function].arity; ++i) {
        const bool strict = std::ranges::all_of(program_[function].rules,
                                                [&](const Rule& rule) { return needs(rule, rule.head[i]); });
        changed |= strict != strict_[function][i];
        strict_[function][i] = strict;
      }
    }
  }
}

bool Callable::is_safe(Term expression) {
  if (expression.is_data()) return true;
  if (expression.is_search()) return false;
  const Symbol head = expression.symbol();
  for (std::size_t i = 0; i < expression.arguments().size(); ++i) {
    const bool lazy = head.is_constructor() || (is_user_call(expression) && !is_strict(expression, i));
    if ((lazy && may_loop(expression[i])) || !is_safe(expression[i])) return false;
  }
  return true;
}

bool Callable::is_safe(const Rule& rule) {
  return rule.head.is_plain() && guards_of(rule) &&
         std::ranges::all_of(expressions_in(rule), [&](Term expression) { return is_safe(expression); });
}

bool Callable::may_differ(Term condition) const {
  return !switches_.is_on(CompiledShortCut::single_values) || may_have_several_values(program_, condition);
}

bool Callable::accepts(Term expression) {
  if (!switches_.is_on(CompiledShortCut::compiled_functions)) return false;
  const std::vector<Symbol> functions = reached_from({expression});
  const auto is_large = [&](Symbol function) {
    const auto is_long = [](Term term) { return is_larger_than(term, tuning::largest_compiled_body); };
    return program_[function].rules.size() > tuning::most_compiled_rules ||
           std::ranges::any_of(program_[function].rules, is_long, &Rule::head) ||
           std::ranges::any_of(expressions_in(program_[function]), is_long);
  };
  if (functions.size() > tuning::most_compiled_functions || std::ranges::any_of(functions, is_large))
    return false;
  if (std::ranges::any_of(functions, [&](Symbol function) { return program_[function].is_tabled; }))
    return false;
  find_strict_parameters(functions);
  return is_safe(expression) && std::ranges::all_of(functions, [&](Symbol function) {
           return std::ranges::all_of(program_[function].rules,
                                      [&](const Rule& rule) { return is_safe(rule); });
         });
}

}  // namespace retort::compiled

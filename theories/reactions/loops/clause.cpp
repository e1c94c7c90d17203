#include "theories/reactions/loops/clause.hpp"

#include <algorithm>

#include "engine/language/program/notation.hpp"
#include "engine/language/terms/walk.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/expressions.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::loops {
namespace {

/// The values for the variables of a `let`'s one rule. Nothing if it matches a pattern or has a variable of
/// its own, or if a value that may choose would be copied.
std::optional<std::vector<Term>> values_for_let(const Program& program, Term call) {
  if (!is_let(program, call)) return std::nullopt;
  const Rule& rule = program[call.symbol()].rules.front();
  if (rule.variables.size() != call.arguments().size() ||
      !std::ranges::all_of(rule.head.arguments(), &Term::is_variable))
    return std::nullopt;
  std::vector<std::size_t> uses(rule.variables.size());
  const auto count = [&](Term part) {
    if (part.is_variable()) ++uses[part.variable_index()];
    return !part.is_ground();
  };
  visit(rule.body, count);
  for (const auto& [left, right] : rule.conditions)
    for (const Term side : {left, right}) visit(side, count);
  std::vector<Term> values(uses.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::size_t variable = rule.head[i].variable_index();
    if (uses[variable] > 1 && may_have_several_values(program, call[i])) return std::nullopt;
    values[variable] = call[i];
  }
  return values;
}

/// A `let` around an equation is that equation.
Joinability plain_condition(const Program& program, Joinability condition) {
  condition.left = without_lets(program, condition.left);
  const auto values = values_for_let(program, condition.left);
  if (!values) return condition;
  const Rule& rule = program[condition.left.symbol()].rules.front();
  if (rule.conditions.empty()) return condition;
  const auto side = [&](Term term) {
    return without_lets(program, substitute(program.terms, term, *values));
  };
  return {side(rule.conditions.front().left), side(rule.conditions.front().right)};
}

}  // namespace

bool is_let(const Program& program, Term term) {
  const Notation* notation = notation_of(program, term);
  return notation != nullptr &&
         (notation->form == Notation::Form::let || notation->form == Notation::Form::condition);
}

// The operand of a search must stay a call, and the arguments of that call are evaluated before it starts.
Term without_lets(const Program& program, Term term) {
  return rewrite(program.terms, term, [&](Term part) -> std::optional<Term> {
    if (part.is_data() || part.is_search()) return part;
    const auto values = values_for_let(program, part);
    if (!values) return std::nullopt;
    const Rule& rule = program[part.symbol()].rules.front();
    if (!rule.conditions.empty()) return part;
    const Term body = substitute(program.terms, rule.body, *values);
    if (is_larger_than(body, tuning::largest_loop_term)) return part;
    const Term whole = without_lets(program, body);
    return is_larger_than(whole, tuning::largest_loop_term) ? part : whole;
  });
}

void visit_through_lets(const Program& program, Term term, const std::function<void(Term, bool)>& see) {
  for (std::vector<std::pair<Term, bool>> pending{{term, false}}; !pending.empty();) {
    const std::pair<Term, bool> next = pending.back();
    pending.pop_back();
    visit(next.first, [&](Term part) {
      if (part.is_data()) return false;
      see(part, next.second);
      if (is_let(program, part)) pending.emplace_back(program[part.symbol()].rules.front().body, true);
      return true;
    });
  }
}

Clause Unfolder::clause_of(Term body) const {
  return {.variables = std::vector<std::string>(arity, "_"), .pattern = state, .body = body};
}

std::optional<Clause> Unfolder::unfold(const Clause& caller, const Rule& rule) const {
  const Term call = caller.body;
  std::vector<Term> values(rule.variables.size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = Term::variable(caller.variables.size() + i);
  const auto are_constants = [&](std::size_t i) {
    return rule.head[i].is_value() && rule.head[i].is_plain() && call[i].is_value();
  };
  for (std::size_t i = 0; i < call.arguments().size(); ++i) {
    if (rule.head[i].is_variable()) values[rule.head[i].variable_index()] = call[i];
    if (are_constants(i) && rule.head[i] != call[i]) return std::nullopt;
  }
  const auto renamed = [&](Term term) {
    return substitute(program.terms, without_lets(program, term), values);
  };

  Clause clause = caller;
  clause.rule = &rule;
  clause.variables.insert(clause.variables.end(), rule.variables.begin(), rule.variables.end());
  clause.body = renamed(rule.body);
  for (std::size_t i = 0; i < call.arguments().size(); ++i) {
    if (rule.head[i].is_variable() || are_constants(i)) continue;
    if (call[i] == state && clause.pattern == state) {
      clause.pattern = renamed(rule.head[i]);
    } else {
      clause.conditions.push_back({call[i], renamed(rule.head[i])});
    }
  }
  const auto is_truth = [](Term term) { return term == Term::boolean(true) || term == Term::boolean(false); };
  for (const Joinability& written : rule.conditions) {
    auto [left, right] = plain_condition(program, written);
    if (is_truth(left)) std::swap(left, right);
    if (is_truth(right)) {
      add_test(clause, renamed(left), right == Term::boolean(true));
    } else {
      clause.conditions.push_back({renamed(left), renamed(right)});
    }
  }
  return clause;
}

Clause Unfolder::branch_of(Clause clause, bool truth) const {
  add_test(clause, clause.body[0], truth);
  clause.body = clause.body[truth ? 1 : 2];
  return clause;
}

void Unfolder::add_test(Clause& clause, Term test, bool truth, int depth) const {
  if (test.has_head(builtin::negation)) return add_test(clause, test[0], !truth, depth);
  if (test.has_head(truth ? builtin::conjunction : builtin::disjunction)) {
    for (const Term side : test.arguments()) add_test(clause, side, truth, depth);
    return;
  }
  if (test.has_head(builtin::primitive(Primitive::equal)) && test[0].is_search() &&
      (test[1] == Term::boolean(true) || test[1] == Term::boolean(false)))
    return add_test(clause, test[0], truth == (test[1] == Term::boolean(true)), depth);
  // A name for a test with `fails`, as `stable(m)` might be.
  if (const std::optional<Term> body = forwarded(program, test);
      body && depth < tuning::deepest_unfolding && calls(*body, builtin::primitive(Primitive::fails)))
    return add_test(clause, *body, truth, depth + 1);
  clause.conditions.push_back({test, Term::boolean(truth)});
}

std::optional<Term> forwarded(const Program& program, Term call) {
  if (!is_user_call(call) || !std::ranges::all_of(call.arguments(), &Term::is_data)) return std::nullopt;
  const Definition& function = program[call.symbol()];
  if (function.is_tabled || function.rules.size() != 1) return std::nullopt;
  const Rule& rule = function.rules.front();
  if (!rule.conditions.empty() || rule.variables.size() != function.arity ||
      !std::ranges::all_of(rule.head.arguments(), &Term::is_variable))
    return std::nullopt;
  std::vector<Term> values(function.arity);
  for (std::size_t i = 0; i < values.size(); ++i) values[rule.head[i].variable_index()] = call[i];
  return substitute(program.terms, without_lets(program, rule.body), values);
}

bool calls(Term term, Symbol function) {
  return has_subterm(term, Term::Node::has_call, [&](Term part) { return part.has_head(function); });
}

Term with_value(TermStore& terms, Term term, Term variable, Term value) {
  return rewrite(terms, term, [&](Term part) -> std::optional<Term> {
    if (part == variable) return value;
    return part.is_ground() ? std::optional(part) : std::nullopt;
  });
}

}  // namespace retort::loops

#include "theories/reactions/algebra.hpp"

#include <algorithm>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/program/primitives.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort {
namespace {

/// The term with each argument replaced by its image.
template <typename Image>
Term map_arguments(TermStore& terms, Term term, Image image) {
  std::vector<Term> arguments;
  for (const Term argument : term.arguments()) arguments.push_back(image(argument));
  return terms.make(term.symbol(), arguments);
}

/// `if x < 0 then -x else x`, where zero may be written as `x - x`.
bool is_magnitude(Term term) {
  if (!term.has_head(builtin::if_then_else) || !is_call_of(term[0], Primitive::less)) return false;
  const Term x = term[2];
  const Term zero = term[0][1];
  const bool is_zero =
      zero == Term::small(0) || (is_call_of(zero, Primitive::subtract) && zero[0] == x && zero[1] == x);
  return is_zero && term[0][0] == x && is_call_of(term[1], Primitive::negate) && term[1][0] == x;
}

Term negated(TermStore& terms, Term number) {
  if (is_call_of(number, Primitive::subtract)) return terms.make(number.symbol(), {number[1], number[0]});
  return terms.make(builtin::primitive(Primitive::negate), {number});
}

/// The body for a call, if the function is not tabled, has one rule, and that rule asks nothing of its
/// arguments.
std::optional<Term> body_for(const Program& program, Term call) {
  const std::vector<Rule>& rules = program[call.symbol()].rules;
  if (program[call.symbol()].is_tabled || rules.size() != 1 || !rules[0].conditions.empty() ||
      is_larger_than(rules[0].body, tuning::largest_inlined))
    return std::nullopt;
  const std::span<const Term> parameters = rules[0].head.arguments();
  if (rules[0].variables.size() != parameters.size() || !std::ranges::all_of(parameters, &Term::is_variable))
    return std::nullopt;
  std::vector<Term> values(parameters.size());
  for (std::size_t i = 0; i < parameters.size(); ++i) values[parameters[i].variable_index()] = call[i];
  return substitute(program.terms, rules[0].body, values);
}

/// The value of an operator on numbers. One that fails is left to fail in its turn.
Term computed(const Program& program, Term call) {
  const Primitive primitive = builtin::primitive_of(call.symbol());
  const bool is_arithmetic = primitive <= Primitive::negate || primitive == Primitive::to_float ||
                             primitive == Primitive::square_root;
  const auto is_number = [](Term operand) { return operand.is_small() || operand.is_real(); };
  if (!is_arithmetic || !std::ranges::all_of(call.arguments(), is_number)) return call;
  try {
    return apply_primitive(program, primitive, call.arguments());
  } catch (const Error&) {
    return call;
  }
}

Term inline_calls_within(const Program& program, Term expression, int depth) {
  if (expression.is_data()) return expression;
  const Symbol head = expression.symbol();
  // The operand of a search must stay a call.
  if (expression.is_search()) return expression;
  const Term call = map_arguments(program.terms, expression,
                                  [&](Term part) { return inline_calls_within(program, part, depth); });
  if (head.is_primitive()) return computed(program, call);
  // An argument that calls a function may make a choice, which its copies would not share.
  if (!head.is_function() || depth == 0 || std::ranges::any_of(call.arguments(), calls_function)) return call;
  const std::optional<Term> body = body_for(program, call);
  if (!body || is_larger_than(*body, tuning::largest_inlined)) return call;
  const Term inlined = inline_calls_within(program, *body, depth - 1);
  return calls_function(inlined) || is_larger_than(inlined, tuning::largest_inlined) ? call : inlined;
}

}  // namespace

bool mentions(Term term, Term variable) {
  return has_subterm(term, Term::Node::has_variable, [&](Term part) { return part == variable; });
}

bool mentions_any(std::span<const Term> terms, Term variable) {
  return std::ranges::any_of(terms, [&](Term term) { return mentions(term, variable); });
}

bool uses_only(Term expression, const std::vector<bool>& variables) {
  return std::ranges::all_of(variables_of(expression),
                             [&](std::size_t variable) { return variables[variable]; });
}

bool uses_only_those_of(Term expression, Term pattern) {
  return std::ranges::all_of(variables_of(expression), [&](std::size_t variable) {
    return mentions(pattern, Term::variable(variable));
  });
}

bool shares_variable(Term expression, Term pattern) {
  return std::ranges::any_of(variables_of(expression), [&](std::size_t variable) {
    return mentions(pattern, Term::variable(variable));
  });
}

bool is_larger_than(Term term, std::size_t limit) {
  std::size_t size = 0;
  visit(term, [&](Term part) { return ++size <= limit && !part.is_value(); });
  return size > limit;
}

Term inline_calls(const Program& program, Term expression) {
  return inline_calls_within(program, expression, tuning::deepest_inlining);
}

void split_conjunction(TermStore& terms, Term condition, bool splits_magnitudes,
                       std::vector<Term>& conditions) {
  const std::optional<Inequality> limit = as_inequality(condition);
  if (condition.has_head(builtin::conjunction)) {
    for (const Term part : condition.arguments())
      split_conjunction(terms, part, splits_magnitudes, conditions);
  } else if (limit && is_magnitude(limit->lesser) && !calls_function(condition) && splits_magnitudes) {
    const Symbol less = builtin::primitive(limit->strict ? Primitive::less : Primitive::less_equal);
    for (const Term signed_value : {limit->lesser[2], negated(terms, limit->lesser[2])})
      conditions.push_back(terms.make(less, {signed_value, limit->greater}));
  } else if (condition != Term::boolean(true)) {
    conditions.push_back(condition);
  }
}

Term commuted_to_order(TermStore& terms, Term expression) {
  if (expression.is_data()) return expression;
  const Term term =
      map_arguments(terms, expression, [&](Term part) { return commuted_to_order(terms, part); });
  if (const auto inequality = as_inequality(term)) {
    const Primitive less = inequality->strict ? Primitive::less : Primitive::less_equal;
    return terms.make(builtin::primitive(less), {inequality->lesser, inequality->greater});
  }
  // A call may have no value. `a or b` then has none if that is `a`, but may be true if it is `b`.
  const bool connects = term.has_head(builtin::conjunction) || term.has_head(builtin::disjunction);
  const bool commutes = is_call_of(term, Primitive::add) || is_call_of(term, Primitive::multiply) ||
                        is_call_of(term, Primitive::equal) || is_call_of(term, Primitive::unequal) ||
                        (connects && !calls_function(term));
  return commutes && TermLess()(term[1], term[0]) ? terms.make(term.symbol(), {term[1], term[0]}) : term;
}

std::optional<Inequality> as_inequality(Term condition) {
  if (is_call_of(condition, Primitive::less)) return Inequality{condition[0], condition[1], true};
  if (is_call_of(condition, Primitive::less_equal)) return Inequality{condition[0], condition[1], false};
  if (is_call_of(condition, Primitive::greater)) return Inequality{condition[1], condition[0], true};
  if (is_call_of(condition, Primitive::greater_equal)) return Inequality{condition[1], condition[0], false};
  return std::nullopt;
}

std::optional<Solution> solve_for(TermStore& terms, Term variable, Term left, Term right, bool integers) {
  Solution solution{right, mentions(left, variable)};
  if (solution.variable_on_left == mentions(right, variable)) return std::nullopt;
  if (!solution.variable_on_left) std::swap(left, solution.value);
  const auto combine = [&](Primitive sign, Term a, Term b) {
    return terms.make(builtin::primitive(sign), {a, b});
  };
  while (left != variable) {
    const bool sum = is_call_of(left, Primitive::add);
    if (!integers || !(sum || is_call_of(left, Primitive::subtract))) return std::nullopt;
    const bool first = mentions(left[0], variable);
    if (first == mentions(left[1], variable)) return std::nullopt;
    if (sum) {
      solution.value = combine(Primitive::subtract, solution.value, left[first ? 1 : 0]);
    } else if (first) {
      solution.value = combine(Primitive::add, solution.value, left[1]);
    } else {
      solution = {combine(Primitive::subtract, left[0], solution.value), !solution.variable_on_left};
    }
    left = left[first ? 0 : 1];
  }
  return solution;
}

}  // namespace retort

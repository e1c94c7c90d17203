#include "theories/reactions/loops/series.hpp"

#include <algorithm>

#include "engine/language/program/canonical.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/loops/clause.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::loops {
namespace {

constexpr Term no_elements = Term::constant(builtin::multiset_nil);

/// Whether its rules are `f([]) -> {[]}` and `f([x | xs]) -> {[x | f(xs)]}`.
bool makes_list_a_multiset(const Definition& function) {
  const auto ends = [](const Rule& rule) {
    return rule.head[0] == Term::constant(builtin::nil) && rule.body == no_elements;
  };
  const auto goes_on = [&](const Rule& rule) {
    const Term list = rule.head[0];
    return list.has_head(builtin::cons) && std::ranges::all_of(list.arguments(), &Term::is_variable) &&
           rule.body.has_head(builtin::multiset_cons) && rule.body[0] == list[0] &&
           rule.body[1].has_head(function.symbol) && rule.body[1][0] == list[1];
  };
  return !function.is_tabled && function.arity == 1 && function.rules.size() == 2 &&
         std::ranges::all_of(function.rules, [](const Rule& rule) { return rule.conditions.empty(); }) &&
         std::ranges::any_of(function.rules, ends) && std::ranges::any_of(function.rules, goes_on);
}

/// Each variable once, and under no constructor with axioms.
bool is_shape(Term element) {
  std::size_t cells = 0;
  visit(element, [&](Term part) {
    cells += part.is_variable() ? 1 : 0;
    return !part.is_ground();
  });
  return cells == 1 && element.is_data() && element.is_plain() &&
         !is_larger_than(element, tuning::largest_compiled_term);
}

/// `f(i, bound, rest) -> if i > bound then rest else cons(element, f(i + 1, bound, rest))`, or the like that
/// counts down.
std::optional<Series> as_counting(const Program& program, Term call, Symbol cons) {
  if (!is_user_call(call)) return std::nullopt;
  TermStore& terms = program.terms;
  const std::size_t arity = call.arguments().size();
  std::vector<Term> parameters(arity);
  for (std::size_t i = 0; i < arity; ++i) parameters[i] = Term::variable(i);
  const std::optional<Term> body = forwarded(program, terms.make(call.symbol(), parameters));
  if (!body || !body->has_head(builtin::if_then_else)) return std::nullopt;
  const bool goes_on_if_true = (*body)[1].has_head(cons);
  const Term link = (*body)[goes_on_if_true ? 1 : 2];
  const Term rest = (*body)[goes_on_if_true ? 2 : 1];
  std::optional<Inequality> test = as_inequality((*body)[0]);
  if (!test || !link.has_head(cons) || !link[1].has_head(call.symbol())) return std::nullopt;
  if (!goes_on_if_true) test = {test->greater, test->lesser, !test->strict};

  const auto steps = [&](Term counter, Primitive by) {
    if (!counter.is_variable()) return false;
    std::vector<Term> next = parameters;
    next[counter.variable_index()] = terms.make(builtin::primitive(by), {counter, Term::small(1)});
    return std::ranges::equal(next, link[1].arguments());
  };
  const bool rises = steps(test->lesser, Primitive::add);
  if (!rises && !steps(test->greater, Primitive::subtract)) return std::nullopt;
  const Term counter = rises ? test->lesser : test->greater;
  const Term bound = rises ? test->greater : test->lesser;
  if (bound == counter || !(bound.is_variable() || bound.is_small()) ||
      !(rest.is_variable() || rest.is_value()))
    return std::nullopt;

  std::vector<Term> values(call.arguments().begin(), call.arguments().end());
  for (const Term parameter : parameters) {
    const bool may_vary =
        parameter == counter || ((parameter == bound || parameter == rest) && !mentions(link[0], parameter));
    if (!may_vary && !values[parameter.variable_index()].is_value()) return std::nullopt;
  }
  const auto argument = [&](Term part) { return part.is_variable() ? call[part.variable_index()] : part; };
  values[counter.variable_index()] = Term::variable(0);
  const Term shape = substitute(terms, link[0], values);
  if (!shape.is_value() && !is_shape(shape)) return std::nullopt;

  const std::int64_t gap = test->strict ? 1 : 0;
  const auto rebuild = [&terms, call, places = std::array{test->lesser, test->greater, rest}](
                           Term first, Term last, Term tail) {
    std::vector<Term> arguments(call.arguments().begin(), call.arguments().end());
    for (std::size_t i = 0; const Term part : {first, last, tail})
      if (const Term place = places[i++]; place.is_variable()) arguments[place.variable_index()] = part;
    return terms.make(call.symbol(), arguments);
  };
  return Series{shape.is_value() ? canonical(program, shape) : shape,
                argument(test->lesser),
                argument(test->greater),
                rises ? 0 : gap,
                rises ? -gap : 0,
                argument(rest),
                rebuild};
}

}  // namespace

std::optional<Series> as_series(const Program& program, Term expression) {
  if (!is_user_call(expression) || !makes_list_a_multiset(program[expression.symbol()]))
    return as_counting(program, expression, builtin::multiset_cons);
  std::optional<Series> series = as_counting(program, expression[0], builtin::cons);
  if (!series || series->rest != Term::constant(builtin::nil)) return std::nullopt;
  series->rebuild = [&program, expression, list = std::move(series->rebuild), end = series->rest](
                        Term first, Term last, Term /*rest*/) {
    return program.terms.make(expression.symbol(), {list(first, last, end)});
  };
  series->rest = no_elements;
  return series;
}

}  // namespace retort::loops

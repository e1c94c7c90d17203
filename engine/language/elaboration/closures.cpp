#include "engine/language/elaboration/closures.hpp"

#include <algorithm>
#include <array>

#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort {
namespace {

using Form = Notation::Form;

/// For a message that names a function.
std::string name_of_form(Form form) {
  return form == Form::let || form == Form::condition ? "let" : "lambda";
}

FunctionType any_type(std::size_t arity) {
  FunctionType type{std::vector<Type>(arity), {"result"}};
  for (std::size_t i = 0; i < arity; ++i) type.parameters[i].name = fmt::format("t{}", i);
  return type;
}

/// For the variables of a partial application's rule: those of the function's first rule, if all are there.
std::vector<std::string> parameter_names(const Definition& function) {
  std::vector<std::string> names(function.arity);
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = fmt::format("x{}", i + 1);
  if (function.rules.empty()) return names;
  const Rule& rule = function.rules.front();
  const auto is_named = [&](Term pattern) {
    return pattern.is_variable() && rule.variables[pattern.variable_index()] != "_";
  };
  if (std::ranges::all_of(rule.head.arguments(), is_named))
    std::copy_n(rule.variables.begin(), names.size(), names.begin());
  return names;
}

}  // namespace

Term Renumbering::operator()(Term term) {
  const auto renumber = [&](Term part) -> std::optional<Term> {
    if (!part.is_variable()) return part.is_ground() ? std::optional(part) : std::nullopt;
    const auto [entry, is_new] = renumbered_.try_emplace(part, Term::variable(names.size()));
    const std::size_t old = part.variable_index();
    if (is_new) names.emplace_back(old < old_names_.size() ? old_names_[old] : "value");
    return entry->second;
  };
  return rewrite(terms_, term, renumber, poller_);
}

Symbol Closures::define(Symbol::Kind kind, std::size_t arity, Notation notation, Span span) {
  poller_.poll(1 + arity);
  const Symbol symbol(static_cast<std::uint32_t>(program_.definitions.size()), kind);
  Definition& definition = program_.definitions.emplace_back(Definition{.symbol = symbol,
                                                                        .name = name_of_form(notation.form),
                                                                        .arity = arity,
                                                                        .type = any_type(arity),
                                                                        .origin = Origin::generated,
                                                                        .span = span});
  definition.notation = std::make_shared<const Notation>(std::move(notation));
  return symbol;
}

Symbol Closures::define(const Binder& binder) {
  Renumbering renumber(program_.terms, names_, poller_);
  for (const Term variable : binder.captured) renumber(variable);
  Notation notation{.form = binder.form};
  for (const Term pattern : binder.patterns) notation.patterns.push_back(renumber(pattern));
  notation.body = renumber(binder.body);
  notation.variables = std::move(renumber.names);
  if (binder.form == Form::lambda)
    return define(Symbol::Kind::free, binder.captured.size(), std::move(notation), binder.span);
  return define(Symbol::Kind::function, binder.captured.size() + binder.patterns.size(), std::move(notation),
                binder.span);
}

Term Closures::call(Symbol head, std::span<const Term> first, std::span<const Term> rest) {
  std::vector<Term> arguments(first.begin(), first.end());
  arguments.insert(arguments.end(), rest.begin(), rest.end());
  return program_.terms.make(head, arguments);
}

void Closures::add_rule(Term head, Term body, std::span<const Joinability> conditions, Span span) {
  Renumbering renumber(program_.terms, names_, poller_);
  Rule rule{.head = renumber(head), .body = renumber(body), .span = span};
  for (const auto& [left, right] : conditions) rule.conditions.push_back({renumber(left), renumber(right)});
  rule.variables = std::move(renumber.names);
  program_.definitions[head.symbol().index()].rules.push_back(std::move(rule));
}

std::vector<Term> Closures::named_variables(Term term) {
  std::vector<Term> variables;
  for (const std::size_t variable : variables_of(term, poller_))
    if (names_[variable] != "_") variables.push_back(Term::variable(variable));
  return variables;
}

// A `_` in the body is not captured, and so is a new variable at each call.
Closures::Binder Closures::binder(Form form, std::span<const Term> patterns, Term body, Span span) {
  absl::flat_hash_set<Term> own;
  for (const Term pattern : patterns)
    for (const Term variable : named_variables(pattern)) own.insert(variable);
  std::vector<Term> captured = named_variables(body);
  std::erase_if(captured, [&](Term variable) { return own.contains(variable); });
  return {form, std::move(captured), {patterns.begin(), patterns.end()}, body, span};
}

Symbol Closures::application(std::size_t arguments) {
  auto& known = program_.higher_order.applications;
  if (!known.contains(arguments))
    known[arguments] = define(Symbol::Kind::function, arguments + 1, {.form = Form::application}, {});
  return known[arguments];
}

Term Closures::partial(Symbol function, std::span<const Term> arguments, Span span) {
  auto& known = program_.higher_order.partials;
  const std::pair key(function, arguments.size());
  if (known.contains(key)) return call(known[key], arguments);
  const Symbol closure =
      define(Symbol::Kind::free, arguments.size(), {.form = Form::partial, .function = function}, span);
  // An error in a primitive is reported at the rule that calls it, so each use of one gets its own.
  if (!function.is_primitive()) known[key] = closure;

  const std::vector<std::string> names = parameter_names(program_[function]);
  std::vector<Term> all;
  while (all.size() < names.size()) all.push_back(Term::variable(all.size()));
  const std::array given{call(closure, std::span(all).first(arguments.size()))};
  const std::span<const Term> rest = std::span(all).subspan(arguments.size());
  Closures(program_, names, poller_)
      .add_rule(call(application(rest.size()), given, rest), call(function, all), {}, span);
  return call(closure, arguments);
}

Term Closures::lambda(std::span<const Term> patterns, Term body, Span span) {
  const Binder lambda = binder(Form::lambda, patterns, body, span);
  const Term closure = call(define(lambda), lambda.captured);
  add_rule(call(application(patterns.size()), {&closure, 1}, patterns), body, {}, span);
  return closure;
}

// The function that matches its last arguments against the patterns, and gives the body.
Symbol Closures::define_matching(const Binder& binder) {
  const Symbol function = define(binder);
  const Term head = call(function, binder.captured, binder.patterns);
  if (binder.form == Form::condition && binder.body.has_head(builtin::primitive(Primitive::equal))) {
    add_rule(head, Term::boolean(true), std::array{Joinability{binder.body[0], binder.body[1]}}, binder.span);
  } else {
    add_rule(head, binder.body, {}, binder.span);
  }
  return function;
}

// The function that passes `inner` a suspended selection for each variable of the pattern, so that the value
// is matched only once a variable is needed. The selections must agree, so a pattern that may match in
// several ways is matched once, into a tuple. That also spares each selection a copy of a large pattern.
Symbol Closures::define_lazy(const Binder& binder, Symbol inner) {
  const Term pattern = binder.patterns.front();
  std::vector<Term> wanted = named_variables(pattern);
  const bool is_shallow = pattern.is_plain() && std::ranges::all_of(pattern.arguments(), &Term::is_variable);
  if (wanted.size() > 1 && !is_shallow) {
    if (wanted.size() > builtin::widest_tuple)
      refuse(binder.span,
             fmt::format("the pattern of a 'let' has at most {} variables", builtin::widest_tuple));
    wanted = {call(builtin::tuple(wanted.size()), wanted)};
    inner = define_lazy({binder.form, binder.captured, wanted, binder.body, binder.span}, inner);
  }
  const std::array value{Term::variable(names_.size())};
  std::vector<Term> selections;
  selections.reserve(wanted.size());
  for (const Term part : wanted)
    selections.push_back(call(define_matching({Form::let, {}, {pattern}, part, binder.span}), value));
  const Symbol function = define(binder);
  add_rule(call(function, binder.captured, value), call(inner, binder.captured, selections), {}, binder.span);
  return function;
}

Term Closures::let(Form form, Term pattern, Term value, Term body, Span span) {
  const Binder whole = binder(form, {&pattern, 1}, body, span);
  const Symbol function =
      pattern.is_variable()
          ? define_matching(whole)
          : define_lazy(whole, define_matching({form, whole.captured, named_variables(pattern), body, span}));
  return call(function, whole.captured, {&value, 1});
}

Term Closures::enclosed(Term expression, Span span) {
  const Binder whole = binder(Form::let, {}, expression, span);
  return call(define_matching(whole), whole.captured);
}

}  // namespace retort

#include "theories/dependent/typing.hpp"

#include <fmt/format.h>

#include "theories/dependent/reduction.hpp"
#include "theories/dependent/rejection.hpp"
#include "theories/dependent/safety.hpp"
#include "theories/dependent/substitution.hpp"

namespace retort::dependent {
namespace {

/// Only `refl` has no type of its own, and so what ends in it.
bool can_synthesize(const Term& term) {
  switch (term->former) {
    case Former::refl: return false;
    case Former::pair: return can_synthesize(term[0]) && can_synthesize(term[1]);
    case Former::binder:
    case Former::thunk:
    case Former::ret:
    case Former::force:
    case Former::fun:
    case Former::let:
    case Former::dlet: return can_synthesize(term.parts().back());
    default: return true;
  }
}

/// A `fun` synthesises a Pi, so a row of them can subsume only to a type with as many. A `let` may hide some.
bool has_pi_for_each_fun(Term term, Term type) {
  for (; term.is(Former::fun); term = term[1][0]) {
    while (type.is(Former::forall)) type = type[1][0];
    if (!type.is(Former::pi)) return type.is(Former::let);
    type = type[1][0];
  }
  return true;
}

}  // namespace

/// Extends the context with a binder's variable for as long as it lives.
class Typing::Binding {
 public:
  Binding(Typing& typing, const Term& binder, const Term& type)
      : variable(typing.workspace_.fresh(binder->variable->name, type)), typing_(typing) {
    typing_.context_.push_back({binder->variable, {variable, type}});
  }
  Binding(const Binding&) = delete;
  Binding& operator=(const Binding&) = delete;
  ~Binding() { typing_.context_.pop_back(); }

  const Term variable;

 private:
  Typing& typing_;
};

// Well-formed types (9.4)

Term Typing::well_formed(const Term& type) {
  const Nested nested(workspace_);
  switch (type->former) {
    case Former::nat: return type;
    case Former::u:
    case Former::f: return make(type->former, {well_formed(type[0])});
    case Former::sigma:
    case Former::pi:
    case Former::forall: return quantified_type(type);
    case Former::eq: return eq_type(type);
    case Former::let: return let_type(type);
    default: return type_name(type);
  }
}

Term Typing::type_name(const Term& name) {
  if (name.is(Former::variable) && name->variable->kind == Variable::Kind::type)
    return make_variable(*name->variable);
  reject(workspace_, name->span, {"VarT", {"{0} is a value, not a type", variable(name).term}});
}

Term Typing::quantified_type(const Term& type) {
  const Term domain = well_formed(type[0]);
  const Term body = family(type[1], domain);
  if (type.is(Former::forall)) require_safe(type);
  return make(type->former, {domain, body});
}

void Typing::require_safe(const Term& forall) {
  const Term name = make_variable(*forall[1]->variable);
  if (!first_occurrence(workspace_, forall[1][0], 0))
    reject(workspace_, forall->span,
           {"forall", {"{0} does not occur, so nothing could determine it; use Pi", name}});
  const auto [occurrence, why] = find_unsafe_occurrence(workspace_, forall[1]);
  if (!occurrence) return;
  const std::string sentence = fmt::format("this occurrence of {{0}} is unsafe, as {}; use Pi", why);
  reject(workspace_, occurrence->span, {"forall", {sentence.c_str(), name}});
}

Term Typing::eq_type(const Term& type) {
  const Term carrier = well_formed(type[0]);
  return make(Former::eq, {carrier, check(type[1], carrier), check(type[2], carrier)});
}

Term Typing::let_type(const Term& type) {
  const auto [computation, domain] = bound_computation(type);
  return make(Former::let, {computation, domain, family(type[2], domain)});
}

// Synthesis

Typed Typing::synthesize(const Term& term) {
  const Nested nested(workspace_);
  switch (term->former) {
    case Former::bound:
    case Former::variable: return variable(term);
    case Former::annotation: {
      const Term type = well_formed(term[1]);
      return {check(term[0], type), type};
    }
    case Former::force: return force(term);
    case Former::fun: return function(term);
    case Former::apply:
    case Former::instantiate: return application(term);
    case Former::let:
    case Former::dlet: return sequence(term);
    case Former::rec_sigma: return rec_sigma(term);
    case Former::rec_eq: return rec_eq(term);
    case Former::rec_nat: return rec_nat(term);
    default: return introduction(term);
  }
}

Typed Typing::variable(const Term& name) {
  if (name.is(Former::bound)) return context_[context_.size() - 1 - name->index].meaning;
  Variable& global = *name->variable;
  if (global.kind == Variable::Kind::undeclared) undeclared(name);
  if (global.kind == Variable::Kind::type)
    reject(workspace_, name->span, {"Var", {"{0} is a type, not a value", name}});
  return {make_variable(global), global.type};
}

Typed Typing::introduction(const Term& term) {
  if (term.is(Former::refl))
    reject(workspace_, term->span, {"EqI", {"the type of refl is not known here; write (refl : Eq A v v)"}});
  if (term.is(Former::zero)) return {term, make(Former::nat)};
  if (term.is(Former::succ)) {
    const Term nat = make(Former::nat);
    return {make_successor(term->count, check(term[0], nat)), nat};
  }
  const Typed first = synthesize(term[0]);
  if (!term.is(Former::pair))
    return {make(term->former, {first.term}),
            make(term.is(Former::thunk) ? Former::u : Former::f, {first.type})};
  const Typed second = synthesize(term[1]);
  return {make(Former::pair, {first.term, second.term}),
          make(Former::sigma, {first.type, close(workspace_.fresh("_"), second.type)})};
}

Typed Typing::force(const Term& term) {
  const Typed thunk = eliminated(term, Former::u, "UE", "only a value of a U type can be forced");
  return {make(Former::force, {thunk.term}), thunk.type[0]};
}

Typed Typing::function(const Term& term) {
  const Term domain = well_formed(term[0]);
  const Binding x(*this, term[1], domain);
  const Typed body = synthesize(term[1][0]);
  return {make(Former::fun, {domain, close(x.variable, body.term)}),
          make(Former::pi, {domain, close(x.variable, body.type)})};
}

Typed Typing::application(const Term& term) {
  const Typed callee =
      term.is(Former::apply)
          ? eliminated(term, Former::pi, "PiE", "only a computation of a Pi type takes an argument")
          : eliminated(term, Former::forall, "forallE",
                       "only a computation of a forall type takes an @ argument");
  const Term argument = check(term[1], callee.type[0]);
  return {make(term->former, {callee.term, argument}), open(callee.type[1], argument)};
}

Typed Typing::sequence(const Term& term) {
  const auto [computation, domain] = bound_computation(term);
  const Binding x(*this, term[2], domain);
  auto [body, type] = synthesize(term[2][0]);
  const Term whole = make(term->former, {computation, domain, close(x.variable, body)});
  if (term.is(Former::dlet))
    return {whole, make(Former::let, {computation, domain, close(x.variable, type)})};
  if (mentions(workspace_, type, x.variable)) type = normalize(workspace_, type);
  if (mentions(workspace_, type, x.variable))
    reject(workspace_, term->span, {"Let", {"the type of the body mentions {0}; use dlet", x.variable}},
           type);
  return {whole, type};
}

Typed Typing::rec_sigma(const Term& term) {
  const Typed pair =
      eliminated(term, Former::sigma, "SigmaE", "rec_sigma takes apart a value of a Sigma type");
  const Term motive = family(term[1], pair.type);
  const Term x = workspace_.fresh(pair.type[1]->variable->name);
  const Term y = workspace_.fresh("y");
  const Term result = open(motive, make(Former::pair, {x, y}));
  const Term of_second = make(Former::pi, {open(pair.type[1], x), close(y, result)});
  const Term body = check(term[2], make(Former::pi, {pair.type[0], close(x, of_second)}));
  return {make(Former::rec_sigma, {pair.term, motive, body}), open(motive, pair.term)};
}

Typed Typing::rec_eq(const Term& term) {
  const auto [proof, eq] = eliminated(term, Former::eq, "EqE", "rec_eq takes apart a value of an Eq type");
  Term motive;
  {
    const Binding x(*this, term[1], eq[0]);
    motive = close(x.variable, family(term[1][0], make(Former::eq, {eq[0], eq[1], x.variable})));
  }
  const Term body = check(term[2], open(open(motive, eq[1]), make(Former::refl)));
  return {make(Former::rec_eq, {proof, motive, body}), open(open(motive, eq[2]), proof)};
}

Typed Typing::rec_nat(const Term& term) {
  const Term nat = make(Former::nat);
  const Term number = check(term[0], nat);
  const Term motive = family(term[1], nat);
  const Term base = check(term[2], open(motive, make(Former::zero)));
  const Term n = workspace_.fresh(motive->variable->name);
  const Term next = close(workspace_.fresh("_"), open(motive, make_successor(1, n)));
  const Term of_result = make(Former::pi, {make(Former::u, {open(motive, n)}), next});
  const Term step = check(term[3], make(Former::pi, {nat, close(n, of_result)}));
  return {make(Former::rec_nat, {number, motive, base, step}), open(motive, number)};
}

// Checking

Term Typing::check(const Term& term, const Term& expected) {
  const Nested nested(workspace_);
  switch (term->former) {
    case Former::thunk:
    case Former::ret:
    case Former::pair: return check_introduction(term, expected);
    case Former::fun: return check_function(term, expected);
    case Former::refl: return check_refl(term, expected);
    case Former::let: return check_let(term, expected);
    case Former::dlet: return check_dlet(term, expected);
    default: break;
  }
  // UE checks only a thunk that is written out. U is invariant, so other values fare better by subsumption.
  if (term.is(Former::force) && term[0].is(Former::thunk))
    return make(Former::force, {check(term[0], make(Former::u, {expected}))});
  return subsume(term->span, synthesize(term), expected);
}

Term Typing::check_introduction(const Term& term, const Term& expected) {
  const Term type = head_normalize(workspace_, expected);
  if ((term.is(Former::thunk) && type.is(Former::u)) || (term.is(Former::ret) && type.is(Former::f)))
    return make(term->former, {check(term[0], type[0])});
  if (term.is(Former::pair) && type.is(Former::sigma)) {
    const Term first = check(term[0], type[0]);
    return make(Former::pair, {first, check(term[1], open(type[1], first))});
  }
  if (can_synthesize(term)) return subsume(term->span, synthesize(term), expected);
  const Misfit misfit = term.is(Former::ret)     ? Misfit{"FI", {"a return fits only an F type"}}
                        : term.is(Former::thunk) ? Misfit{"UI", {"a thunk fits only a U type"}}
                                                 : Misfit{"SigmaI", {"a pair fits only a Sigma type"}};
  reject(workspace_, term->span, misfit, {}, expected);
}

/// Two rules fit a `fun` against a forall: forallI, and subsumption of the Pi that it synthesises. They are
/// tried in that order, and if both fail it is forallI that is reported.
Term Typing::check_function(const Term& term, const Term& expected) {
  const Term type = head_normalize(workspace_, expected);
  if (!type.is(Former::pi) && !type.is(Former::forall))
    reject(workspace_, term->span, {"PiI", {"a fun fits only a Pi or a forall type"}}, {}, expected);
  if (type.is(Former::pi) || !has_pi_for_each_fun(term, type) || !can_synthesize(term))
    return introduce_function(term, type);
  if (failed_forall_introductions_.contains(term->span.begin))
    return subsume(term->span, synthesize(term), expected);
  try {
    return introduce_function(term, type);
  } catch (const Rejection&) {
    failed_forall_introductions_.insert(term->span.begin);
    if (Term subsumed = try_subsumption(term, expected)) return subsumed;
    throw;
  }
}

Term Typing::try_subsumption(const Term& term, const Term& expected) {
  try {
    return subsume(term->span, synthesize(term), expected);
  } catch (const Rejection&) {
    return {};
  }
}

/// PiI and forallI. The variable has the type that is expected. The body sees it coerced to the type that the
/// user wrote.
Term Typing::introduce_function(const Term& term, const Term& type) {
  const Term written = well_formed(term[0]);
  const Binding x(*this, term[1], type[0]);
  try {
    context_.back().meaning = {coerce(workspace_, x.variable, type[0], written), written};
  } catch (const Misfit&) {
    const Misfit misfit =
        type.is(Former::pi)
            ? Misfit{"PiI", {"{0} is given another type than the Pi gives it", x.variable}}
            : Misfit{"forallI",
                     {"{0} stands for the variable of a forall, which has another type", x.variable}};
    reject(workspace_, term[0]->span, misfit, written, type[0]);
  }
  return make(Former::fun, {type[0], close(x.variable, check(term[1][0], open(type[1], x.variable)))});
}

Term Typing::check_refl(const Term& term, const Term& expected) {
  const Term type = head_normalize(workspace_, expected);
  if (!type.is(Former::eq))
    reject(workspace_, term->span, {"EqI", {"refl fits only an Eq type"}}, {}, expected);
  if (const std::optional<Clash> clash = unify(workspace_, type[1], type[2]))
    reject(workspace_, term->span, {"EqI", *clash}, make(Former::eq, {type[0], type[1], type[1]}), expected);
  return term;
}

Term Typing::check_let(const Term& term, const Term& expected) {
  const auto [computation, domain] = bound_computation(term);
  const Binding x(*this, term[2], domain);
  return make(Former::let, {computation, domain, close(x.variable, check(term[2][0], expected))});
}

Term Typing::check_dlet(const Term& term, const Term& expected) {
  if (!expected.is(Former::let)) return subsume(term->span, synthesize(term), expected);
  const auto [computation, domain] = bound_computation(term);
  if (unify(workspace_, domain, expected[1]) || unify(workspace_, computation, expected[0]))
    return subsume(term->span, synthesize(term), expected);
  try {
    const Binding x(*this, term[2], domain);
    return make(Former::dlet,
                {computation, domain, close(x.variable, check(term[2][0], open(expected[2], x.variable)))});
  } catch (const Rejection&) {
    // The two types may yet agree once the computation has run.
    if (!head_normalize(workspace_, computation).is(Former::ret) || !can_synthesize(term)) throw;
  }
  return subsume(term->span, synthesize(term), expected);
}

/// What was found must be a subtype of what is expected. The draft prints this rule the other way round.
Term Typing::subsume(Span where, const Typed& found, const Term& expected) {
  try {
    return coerce(workspace_, found.term, found.type, expected);
  } catch (const Misfit& misfit) {
    reject(workspace_, where, misfit, found.type, expected);
  }
}

// What the rules share

Typed Typing::bound_computation(const Term& let) {
  const Term domain = well_formed(let[1]);
  return {check(let[0], make(Former::f, {domain})), domain};
}

Typed Typing::eliminated(const Term& eliminator, Former shape, const char* rule, const char* sentence) {
  const Typed found = synthesize(eliminator[0]);
  const Term type = head_normalize(workspace_, found.type);
  if (type.is(shape)) return {found.term, type};
  if (type.is(Former::forall)) sentence = "application does not instantiate a forall; write (t : X) or t @v";
  reject(workspace_, eliminator[0]->span, {rule, {sentence}}, found.type);
}

Term Typing::family(const Term& binder, const Term& domain) {
  const Binding x(*this, binder, domain);
  return close(x.variable, well_formed(binder[0]));
}

void Typing::undeclared(const Term& name) const {
  std::vector<std::string> names = {"Nat", "refl", "succ"};
  for (const Entry& entry : context_) names.push_back(entry.name->name);
  for (const Variable* known : workspace_.declared) names.push_back(known->name);
  const std::string& wanted = name->variable->name;
  throw Rejection(name->span, "Var",
                  fmt::format("'{}' is not declared above{}", wanted, suggestion(wanted, names)));
}

Term Typing::open(const Term& binder, const Term& value) {
  return dependent::open(workspace_, binder, value);
}

Term Typing::close(const Term& variable, const Term& body) {
  return dependent::close(workspace_, variable, body);
}

}  // namespace retort::dependent

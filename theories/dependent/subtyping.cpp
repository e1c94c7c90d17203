#include "theories/dependent/subtyping.hpp"

#include "theories/dependent/comparisons.hpp"
#include "theories/dependent/reduction.hpp"

namespace retort::dependent {
namespace {

/// Each rule takes a term of the type `from`, and gives it the type `to`. No rule is ever undone.
class Subtyping {
 public:
  explicit Subtyping(Workspace& workspace) : workspace_(workspace), coerced_(workspace), judged_(workspace) {}

  Term coerce(const Term& term, const Term& from, const Term& to) {
    if (alpha_equivalent(workspace_, from, to)) return term;
    // Nothing is known of a variable but its type, so one derivation serves all such variables.
    const bool is_opaque = term.is(Former::variable) && !term->variable->definition;
    if (!is_opaque || !Coercions::is_worth_keeping(from, to)) return derive(term, from, to);
    Coercions& known = judging_ ? judged_ : coerced_;
    const Coercion* coercion = known.find(from, to);
    if (coercion == nullptr) {
      const Term x = workspace_.fresh("x", from);
      coercion = &known.add(from, to, {x, derive(x, from, to)});
    }
    return substitute(workspace_, coercion->result, coercion->variable, term);
  }

  /// Derives `from <= to` and throws the coercion away. Says whether it was the identity.
  bool judge(const Term& from, const Term& to) {
    const bool was_judging = std::exchange(judging_, true);
    const Term probe = workspace_.fresh("x", from);
    const bool identity = coerce(probe, from, to) == probe;
    judging_ = was_judging;
    return identity;
  }

 private:
  /// What a derivation makes of a variable.
  struct Coercion {
    Term variable;
    Term result;
  };
  using Coercions = Comparisons<Coercion>;

  Term derive(const Term& term, const Term& from_type, const Term& to_type) {
    const Nested nested(workspace_);
    const Term from = head_normalize(workspace_, from_type);  // LET<=
    const Term to = head_normalize(workspace_, to_type);      // <=LET
    if (alpha_equivalent(workspace_, from, to) || are_equivalent_foralls(from, to)) return term;
    if (to.is(Former::forall)) return forall_right(term, from, to);
    if (from.is(Former::forall)) return forall_left(term, from, to);
    if (from->former == to->former) {
      if (from.is(Former::pi)) return pi(term, from, to);
      if (from.is(Former::sigma)) return sigma(term, from, to);
      if (from.is(Former::u) || from.is(Former::f)) return invariant(term, from, to);
      if (from.is(Former::eq)) return eq(term, from, to);
      if (from.is(Former::let)) return let_let(term, from, to);
    }
    fail("<=", {"{0} and {1} are different types", from_type, to_type});
  }

  /// Section 10 relates these by <=forall and then forall<= with the same variable. Unification need not find
  /// that variable, since reduction may drop every occurrence of it.
  bool are_equivalent_foralls(const Term& from, const Term& to) {
    return from.is(Former::forall) && to.is(Former::forall) && !from->has_unknowns && !to->has_unknowns &&
           !unify(workspace_, from, to);
  }

  Term forall_right(const Term& term, const Term& from, const Term& to) {
    invariance_ |= invariants_ > 0;
    const Term y = fresh(to[1], to[0]);
    const Term rest = open(to[1], y);
    // A row of foralls is tested for equivalence once, and not at each of them.
    const bool row_goes_on = rest.is(Former::forall) && !alpha_equivalent(workspace_, from, rest);
    const Nested nested(workspace_);
    const Term body = row_goes_on ? forall_right(term, from, rest) : coerce(term, from, rest);
    const bool passes_y_on = body.is(Former::instantiate) && alpha_equivalent(workspace_, body[1], y) &&
                             !mentions(workspace_, body[0], y);
    return passes_y_on ? body[0] : fun(y, body);
  }

  Term forall_left(const Term& term, const Term& from, const Term& to) {
    invariance_ |= invariants_ > 0;
    const Term unknown = workspace_.fresh(from[1]->variable->name, from[0], Variable::Kind::unknown);
    Term result = coerce(make(Former::instantiate, {term, unknown}), open(from[1], unknown), to);
    Term& solution = unknown->variable->definition;
    if (!solution && judging_) solution = evident_value(from[0]);
    if (solution) return substitute(workspace_, result, unknown, solution);
    // Section 11.2. The unknown's type may be empty, so the result must do without it.
    result = normalize(workspace_, result);
    if (mentions(workspace_, result, unknown)) fail("forall<=", {"nothing determines {0}", unknown});
    return result;
  }

  Term evident_value(const Term& type) {
    const Term normal = normalize(workspace_, type);
    if (normal.is(Former::nat)) return make(Former::zero);
    for (Variable* variable : workspace_.declared)
      if (variable->type && !normal->has_unknowns && !unify(workspace_, variable->type, normal))
        return make_variable(*variable);
    return {};
  }

  Term pi(const Term& term, const Term& from, const Term& to) {
    const Term x = fresh(to[1], to[0]);
    const Term argument = coerce(x, to[0], from[0]);
    const Term call = make(Former::apply, {term, argument});
    const Term body = coerce(call, open(from[1], argument), open(to[1], x));
    return argument == x && body == call ? term : fun(x, body);
  }

  Term sigma(const Term& term, const Term& from, const Term& to) {
    const Term x = fresh(from[1], from[0]);
    const Term first = coerce(x, from[0], to[0]);
    const Term y = workspace_.fresh("y", open(from[1], x));
    const Term second = coerce(y, y->variable->type, open(to[1], first));
    if (first == x && second == y) return term;
    const Term motive = close(workspace_.fresh("p"), make(Former::f, {to}));
    const Term repack = fun(x, fun(y, make(Former::ret, {make(Former::pair, {first, second})})));
    return make(Former::run, {make(Former::rec_sigma, {term, motive, repack})});
  }

  /// <=U and <=F. The reverse direction goes first, as it has the unknowns on the side that solves them.
  /// If it needs no coercion the types are equivalent, which spares a second walk at every level.
  Term invariant(const Term& term, const Term& from, const Term& to) {
    ++invariants_;
    Term result = judge(to[0], from[0]) ? term
                  : from.is(Former::u)  ? under_u(term, from, to)
                                        : under_f(term, from, to);
    --invariants_;
    return result;
  }

  Term under_u(const Term& term, const Term& from, const Term& to) {
    return make(Former::thunk, {coerce(make(Former::force, {term}), from[0], to[0])});
  }

  Term under_f(const Term& term, const Term& from, const Term& to) {
    const Term x = workspace_.fresh("x", from[0]);
    return make(Former::let, {term, from[0], close(x, make(Former::ret, {coerce(x, from[0], to[0])}))});
  }

  /// The sides are compared after the coercion of their type, and the proof is carried along it.
  Term eq(const Term& term, const Term& from, const Term& to) {
    const Term x = workspace_.fresh("x", from[0]);
    const Term coerced = coerce(x, from[0], to[0]);
    for (const std::size_t side : {1, 2})
      require_equal("<=EQ", substitute(workspace_, coerced, x, from[side]), to[side]);
    if (coerced == x) return term;
    const Term claim = make(Former::f, {make(Former::eq, {to[0], to[1], coerced})});
    const Term motive = close(x, close(workspace_.fresh("p"), claim));
    return make(Former::run, {make(Former::rec_eq, {term, motive, make(Former::ret, {make(Former::refl)})})});
  }

  Term let_let(const Term& term, const Term& from, const Term& to) {
    const Term computation = coerce(from[0], make(Former::f, {from[1]}), make(Former::f, {to[1]}));
    require_equal("LET<=LET", computation, to[0]);
    const Term x = fresh(from[2], from[1]);
    const Term body = coerce(term, open(from[2], x), open(to[2], coerce(x, from[1], to[1])));
    return body == term && computation == from[0] ? term
                                                  : make(Former::dlet, {from[0], from[1], close(x, body)});
  }

  void require_equal(const char* rule, const Term& left, const Term& right) {
    if (std::optional<Clash> clash = unify(workspace_, left, right)) fail(rule, std::move(*clash));
  }

  [[noreturn]] void fail(const char* rule, Clash clash) const {
    throw Misfit{rule, std::move(clash), invariance_};
  }

  Term fresh(const Term& binder, const Term& type) { return workspace_.fresh(binder->variable->name, type); }
  Term open(const Term& binder, const Term& value) { return dependent::open(workspace_, binder, value); }
  Term close(const Term& variable, const Term& body) { return dependent::close(workspace_, variable, body); }
  Term fun(const Term& x, const Term& body) { return make(Former::fun, {x->variable->type, close(x, body)}); }

  Workspace& workspace_;
  Coercions coerced_;
  Coercions judged_;  // Kept apart, as `judge` may fill in an unknown that nothing determines.
  bool judging_ = false;
  std::size_t invariants_ = 0;
  bool invariance_ = false;
};

}  // namespace

Term coerce(Workspace& workspace, const Term& term, const Term& from, const Term& to) {
  return Subtyping(workspace).coerce(term, from, to);
}

void require_subtype(Workspace& workspace, const Term& from, const Term& to) {
  Subtyping(workspace).judge(from, to);
}

}  // namespace retort::dependent

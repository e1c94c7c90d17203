// The algorithmic subtyping of section 11 against a search in the declarative rules of section 10.

#include "tests/theories/dependent/support.hpp"
#include "theories/dependent/safety.hpp"

namespace retort::dependent {
namespace {

using Scope = std::vector<Term>;

Scope extended(Scope scope, const Term& variable) {
  scope.push_back(variable);
  return scope;
}

/// Tries every rule that fits, and for a forall every small number over the variables in scope.
struct Declarative {
  bool derives(const Scope& scope, const Term& x, const Term& y) {
    return by_quantifier(scope, x, y) || by_let(scope, x, y) ||
           (x->former == y->former && by_structure(scope, x, y));
  }

  bool by_quantifier(const Scope& scope, const Term& x, const Term& y) {
    if (y.is(Former::forall)) {
      const Term v = workspace.fresh("v");
      if (derives(extended(scope, v), x, open(workspace, y[1], v))) return true;
    }
    if (!x.is(Former::forall)) return false;
    for (const Term& base : extended(scope, numeral(0)))
      for (int count = 0; count <= 3; ++count)
        if (derives(scope, open(workspace, x[1], make_successor(count, base)), y)) return true;
    return false;
  }

  bool by_let(const Scope& scope, const Term& x, const Term& y) {
    const auto runs = [](const Term& type) { return type.is(Former::let) && type[0].is(Former::ret); };
    return (runs(x) && derives(scope, open(workspace, x[2], x[0][0]), y)) ||
           (runs(y) && derives(scope, x, open(workspace, y[2], y[0][0])));
  }

  bool by_structure(const Scope& scope, const Term& x, const Term& y) {
    const auto bodies = [&](std::size_t part) {
      const Term v = workspace.fresh("v");
      const Scope inner = x[part - 1].is(Former::nat) ? extended(scope, v) : scope;
      return derives(inner, open(workspace, x[part], v), open(workspace, y[part], v));
    };
    const auto equal = [&](std::size_t part) { return alpha_equivalent(workspace, x[part], y[part]); };
    switch (x->former) {
      case Former::nat: return true;
      case Former::sigma: return derives(scope, x[0], y[0]) && bodies(1);
      case Former::pi: return derives(scope, y[0], x[0]) && bodies(1);
      case Former::u:
      case Former::f: return derives(scope, x[0], y[0]) && derives(scope, y[0], x[0]);
      case Former::eq: return equal(1) && equal(2);
      case Former::let: return equal(0) && bodies(2);
      default: return false;
    }
  }

  Workspace& workspace;
};

/// Makes two types of much the same shape. Each side has foralls, lets and numbers that the other may lack.
struct TypePairs : Desk {
  using Desk::Desk;
  using Pair = std::array<Term, 2>;
  /// Numbers that mean the same on both sides, if a forall takes the right value.
  using Numbers = std::vector<Pair>;

  Pair number(const Numbers& numbers) {
    Pair pair = numbers[numbers.size() - 1 - dice.below(dice.one_in(2) ? numbers.size() : 1)];
    if (dice.one_in(25)) pair[1] = dice.pick(numbers)[1];
    return dice.one_in(5) ? Pair{make_successor(1, pair[0]), make_successor(1, pair[1])} : pair;
  }

  Pair value_type(int depth, const Numbers& numbers) {
    if (depth > 0 && dice.one_in(3)) return over(Former::u, computation_type(depth - 1, numbers));
    if (depth > 0 && dice.one_in(3)) return binding(Former::sigma, depth, numbers);
    const Pair left = number(numbers);
    const Pair right = number(numbers);
    return {make(Former::eq, {nat, left[0], right[0]}), make(Former::eq, {nat, left[1], right[1]})};
  }

  Pair computation_type(int depth, const Numbers& numbers) {
    switch (depth > 0 ? dice.below(7) : 0) {
      case 0: return over(Former::f, value_type(depth, numbers));
      case 1: return binding(Former::pi, depth, numbers);
      case 2: return stuck_let(depth, numbers);
      case 3: return two_foralls(depth, numbers);
      default: return one_sided(depth, numbers);
    }
  }

  Pair binding(Former former, int depth, Numbers numbers) {
    const Term v = workspace.fresh("m");
    const Pair domain = dice.one_in(2) ? Pair{nat, nat} : value_type(depth - 1, numbers);
    if (domain[0] == nat) numbers.push_back({v, v});
    const Pair body =
        former == Former::pi ? computation_type(depth - 1, numbers) : value_type(depth - 1, numbers);
    return {make(former, {domain[0], close(workspace, v, body[0])}),
            make(former, {domain[1], close(workspace, v, body[1])})};
  }

  Pair stuck_let(int depth, Numbers numbers) {
    const Term v = workspace.fresh("r");
    const Pair argument = number(numbers);
    numbers.push_back({v, v});
    Pair types = computation_type(depth - 1, numbers);
    for (const int side : {0, 1}) {
      const Term call =
          make(Former::apply, {make(Former::force, {make_variable(workspace.named("g"))}), argument[side]});
      types[side] = make(Former::let, {call, nat, close(workspace, v, types[side])});
    }
    return types;
  }

  Pair two_foralls(int depth, Numbers numbers) {
    const Term a = workspace.fresh("a");
    const Term b = workspace.fresh("b");
    numbers.insert(numbers.end(), {{a, a}, {b, b}});
    const Pair body = computation_type(depth - 1, numbers);
    return {forall(a, forall(b, body[0])), forall(b, forall(a, body[1]))};
  }

  /// One side names a number, by a forall or a let. That number may come from under a later binder.
  Pair one_sided(int depth, Numbers numbers) {
    const Term v = workspace.fresh("n");
    const std::size_t side = dice.one_in(4) ? 1 : 0;
    numbers.push_back(number(numbers));
    const Term value = std::exchange(numbers.back()[side], v);
    Pair types = computation_type(depth - 1, numbers);
    types[side] = dice.one_in(4)
                      ? make(Former::let, {make(Former::ret, {value}), nat, close(workspace, v, types[side])})
                      : forall(v, types[side]);
    if (types[side].is(Former::forall) && dice.one_in(4))
      types[side] = pi_inside(types[side], types[1 - side]);
    return types;
  }

  /// Puts a Pi under the forall, and another around the other type, whose variable the forall cannot take.
  Term pi_inside(const Term& quantified, Term& other) {
    const Term m = workspace.fresh("m");
    const Term n = workspace.fresh("n");
    const auto pi = [&](const Term& hint, const Term& body) {
      const Term premise = make(Former::eq, {nat, hint, m});
      const Term inner = make(Former::pi, {premise, close(workspace, workspace.fresh("e"), body)});
      return make(Former::pi, {nat, close(workspace, m, inner)});
    };
    other = pi(dice.one_in(2) ? m : numeral(0), other);
    return forall(n, pi(n, open(workspace, quantified[1], n)));
  }

  Term forall(const Term& v, const Term& body) {
    const Term binder = close(workspace, v, body);
    if (!mentions(workspace, body, v)) return body;
    if (!find_unsafe_occurrence(workspace, binder).occurrence) return make(Former::forall, {nat, binder});
    return open(workspace, binder, numeral(0));
  }

  static Pair over(Former former, const Pair& parts) {
    return {make(former, {parts[0]}), make(former, {parts[1]})};
  }

  Dice dice;
  Term nat = make(Former::nat);
};

TEST(KernelSubtyping, AgreesWithASearchInTheDeclarativeRules) {
  Budget budget({.seconds = 60});
  std::array<std::size_t, 2> verdicts{};
  test::check_property(3000, [&] {
    TypePairs pairs(budget);
    RC_ASSERT(pairs.verdict("assume g : U (Pi n : Nat. F Nat)") == "ok");
    const auto [x, y] = pairs.computation_type(3, {{numeral(0), numeral(0)}});
    const std::string question = "subtype " + pairs.print(x) + " <= " + pairs.print(y);
    const std::string verdict = pairs.verdict(question);
    RC_LOG() << question << "\n" << verdict;
    RC_ASSERT(Declarative{pairs.workspace}.derives({}, x, y) == (verdict == "ok"));
    if (!pairs.same(x, y)) ++verdicts[verdict == "ok" ? 1 : 0];
  });
  EXPECT_GT(verdicts[0], 200U);
  EXPECT_GT(verdicts[1], 200U);
}

}  // namespace
}  // namespace retort::dependent

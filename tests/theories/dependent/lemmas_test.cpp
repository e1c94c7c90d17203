// The draft's lemmas on random terms of the computational syntax, which need not be well typed.

#include <algorithm>
#include <map>

#include "tests/theories/dependent/support.hpp"
#include "theories/dependent/safety.hpp"

namespace retort::dependent {
namespace {

/// For each part, how many variables it binds.
const std::map<Former, std::vector<int>> arities = {
    {Former::u, {0}},
    {Former::sigma, {0, 1}},
    {Former::eq, {0, 0, 0}},
    {Former::forall, {0, 1}},
    {Former::thunk, {0}},
    {Former::pair, {0, 0}},
    {Former::refl, {}},
    {Former::zero, {}},
    {Former::succ, {0}},
    {Former::ret, {0}},
    {Former::fun, {0, 1}},
    {Former::force, {0}},
    {Former::apply, {0, 0}},
    {Former::instantiate, {0, 0}},
    {Former::let, {0, 0, 1}},
    {Former::dlet, {0, 0, 1}},
    {Former::rec_sigma, {0, 1, 0}},
    {Former::rec_eq, {0, 2, 0}},
    {Former::rec_nat, {0, 1, 0, 0}},
    {Former::run, {0}},
};

const std::map<Former, Former> eliminates = {
    {Former::force, Former::thunk}, {Former::apply, Former::fun},    {Former::instantiate, Former::fun},
    {Former::let, Former::ret},     {Former::dlet, Former::ret},     {Former::rec_sigma, Former::pair},
    {Former::rec_eq, Former::refl}, {Former::rec_nat, Former::succ}, {Former::run, Former::ret},
};

struct RawTerms : Desk {
  using Desk::Desk;

  Term any(int depth, const std::vector<Term>& variables) {
    if (depth <= 0 || dice.one_in(5)) return dice.one_in(4) ? numeral(dice.below(3)) : dice.pick(variables);
    return formed(std::next(arities.begin(), dice.below(arities.size()))->first, depth, variables);
  }

  Term formed(Former former, int depth, const std::vector<Term>& variables) {
    Parts parts;
    const std::vector<int>& arity = arities.at(former);
    for (std::size_t i = 0; i < arity.size(); ++i) parts[i] = under(arity[i], depth - 1, variables);
    if (eliminates.contains(former) && dice.one_in(2))
      parts[0] = formed(eliminates.at(former), depth - 1, variables);
    return former == Former::succ ? make_successor(1, parts[0]) : make(former, parts);
  }

  Term under(int binders, int depth, std::vector<Term> variables) {
    if (binders == 0) return any(depth, variables);
    variables.push_back(workspace.fresh("b"));
    return close(workspace, variables.back(), under(binders - 1, depth, variables));
  }

  Term normal(const std::vector<Term>& variables) {
    Term term = any(2, variables);
    while (term->form == Form::other) term = any(2, variables);
    return term;
  }

  /// By single steps in a random order, which shares nothing with the kernel's strategy.
  Term reduced(Term term, int most_steps = 200) {
    for (auto next = reducts(term); !next.empty() && most_steps-- > 0; next = reducts(term))
      term = dice.pick(next);
    return term;
  }

  Term put(const Term& term, const Term& variable, const Term& value) {
    return substitute(workspace, term, variable, value);
  }
  bool is_safe(const Term& variable, const Term& term) {
    return !find_unsafe_occurrence(workspace, close(workspace, variable, term)).occurrence;
  }

  Dice dice;
  Term x = workspace.fresh("x");
  Term y = workspace.fresh("y");
  Term z = workspace.fresh("z");
};

/// The property says how many instances of its lemma it met; a lemma that was hardly met fails.
template <typename Property>
void check_lemma(const Property& property) {
  Budget budget({.seconds = 60});
  std::size_t instances = 0;
  test::check_property(10'000, [&] {
    RawTerms terms(budget);
    instances += property(terms);
  });
  EXPECT_GT(instances, 100U);
}

TEST(KernelLemma, NormalFormsDoNotReduce) {
  check_lemma([](RawTerms& t) {
    const Term term = t.any(3, {t.x, t.y});
    RC_ASSERT(term->form == Form::other || t.reducts(term).empty());
    return term->form != Form::other && term->depth > 2;
  });
}

TEST(KernelLemma, EveryOrderOfReductionReachesTheKernelsNormalForm) {
  check_lemma([](RawTerms& t) {
    const Term term = t.any(3, {t.x, t.y});
    RC_ASSERT(t.same(t.reduced(term), normalize(t.workspace, term)));
    return t.reducts(term).size() > 1;
  });
}

TEST(KernelLemma, Four_SubstitutionPreservesReduction) {
  check_lemma([](RawTerms& t) {
    const Term term = t.any(3, {t.x, t.y});
    const Term value = t.any(2, {t.x, t.z});
    const std::vector<Term> before = t.reducts(term);
    const std::vector<Term> after = t.reducts(t.put(term, t.x, value));
    for (const Term& reduct : before)
      RC_ASSERT(
          std::ranges::any_of(after, [&](const Term& a) { return t.same(a, t.put(reduct, t.x, value)); }));
    return before.size();
  });
}

TEST(KernelLemma, Six_ASafeSubstitutionMakesNoNewRedex) {
  check_lemma([](RawTerms& t) -> std::size_t {
    const Term term = t.any(3, {t.x, t.y, t.z});
    if (!mentions(t.workspace, term, t.x) || !t.is_safe(t.x, term)) return 0;
    const Term value = t.normal({t.y});
    const std::vector<Term> before = t.reducts(term);
    const std::vector<Term> after = t.reducts(t.put(term, t.x, value));
    for (const Term& reduct : after)
      RC_ASSERT(
          std::ranges::any_of(before, [&](const Term& b) { return t.same(t.put(b, t.x, value), reduct); }));
    return after.size();
  });
}

TEST(KernelLemma, Seven_ReductionPreservesInertness) {
  check_lemma([](RawTerms& t) -> std::size_t {
    const Term term = t.any(3, {t.x, t.y});
    if (!term.is_eliminator() || !is_inert(term)) return 0;
    const std::vector<Term> reducts = t.reducts(term);
    for (const Term& reduct : reducts) RC_ASSERT(is_inert(reduct) && reduct->former == term->former);
    return reducts.size();
  });
}

TEST(KernelLemma, Eight_ReductionPreservesSafeOccurrence) {
  check_lemma([](RawTerms& t) -> std::size_t {
    const Term term = t.any(3, {t.x, t.y, t.z});
    if (!mentions(t.workspace, term, t.x) || !t.is_safe(t.x, term)) return 0;
    const std::vector<Term> reducts = t.reducts(term);
    RC_LOG() << t.print(term);
    for (const Term& reduct : reducts) RC_ASSERT(t.is_safe(t.x, reduct));
    return reducts.size();
  });
}

/// A term with two unknowns, and a value for each. The first may mention x and y only, the second `late` too.
struct Equation {
  Equation(RawTerms& t, bool within_scope)
      : first(t.workspace.fresh("a", {}, Variable::Kind::unknown)),
        late(t.workspace.fresh("late")),
        second(t.workspace.fresh("b", {}, Variable::Kind::unknown)),
        pattern(t.any(3, {t.x, late, first, second})),
        first_value(t.normal({t.x, within_scope ? t.y : late})),
        second_value(t.normal({t.x, late})),
        instance(t.put(t.put(pattern, first, first_value), second, second_value)) {}

  Term first, late, second, pattern, first_value, second_value, instance;
};

TEST(KernelLemma, Nine_UnificationIsSound) {
  check_lemma([](RawTerms& t) {
    const Equation equation(t, t.dice.one_in(2));
    const Term earlier = t.dice.one_in(4) ? t.normal({t.x}) : Term();
    equation.second->variable->definition = earlier;
    const Term ground = t.dice.one_in(3) ? t.put(equation.instance, t.x, t.y) : equation.instance;
    if (unify(t.workspace, equation.pattern, ground)) return false;

    RC_ASSERT(!earlier || equation.second->variable->definition == earlier);
    Term solved = equation.pattern;
    for (const Term& unknown : {equation.first, equation.second}) {
      const Term solution = unknown->variable->definition;
      if (!solution) continue;
      RC_ASSERT(!solution->has_unknowns && solution->loose == 0 && solution->newest < unknown->newest);
      solved = t.put(solved, unknown, solution);
    }
    RC_ASSERT(t.same(t.reduced(solved), t.reduced(ground)));
    return solved != equation.pattern;
  });
}

TEST(KernelLemma, Ten_UnificationIsCompleteOnSafeTerms) {
  check_lemma([](RawTerms& t) {
    const Equation equation(t, true);
    if (!t.is_safe(equation.first, equation.pattern) || !t.is_safe(equation.second, equation.pattern))
      return false;
    if (t.dice.one_in(4)) equation.second->variable->definition = equation.second_value;
    RC_LOG() << t.print(equation.pattern) << " = " << t.print(equation.instance);
    RC_ASSERT(!unify(t.workspace, equation.pattern, t.reduced(equation.instance, t.dice.below(3))));

    const auto within_omega = [&](const Term& unknown, const Term& value) {
      return !unknown->variable->definition || t.same(t.reduced(unknown->variable->definition), value);
    };
    RC_ASSERT(within_omega(equation.first, equation.first_value));
    RC_ASSERT(within_omega(equation.second, equation.second_value));
    return equation.pattern->has_unknowns && equation.pattern->depth > 2;
  });
}

}  // namespace
}  // namespace retort::dependent

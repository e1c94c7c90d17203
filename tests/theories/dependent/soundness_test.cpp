// What the kernel accepts does what its type says: it never gets stuck, and its equations are true.

#include "tests/theories/dependent/programs.hpp"

namespace retort::dependent {
namespace {

/// Runs closed, elaborated terms and looks at the results. It asks nothing of typing or subtyping.
struct Observer {
  bool has_type(const Term& given, const Term& given_type) {
    const Term type = head_normalize(workspace, given_type);
    const Term term = head_normalize(workspace, given);
    switch (type->former) {
      case Former::nat: return term.is(Former::zero) || (term.is(Former::succ) && has_type(term[0], type));
      case Former::u: return term.is(Former::thunk) && has_type(term[0], type[0]);
      case Former::f: return term.is(Former::ret) && has_type(term[0], type[0]);
      case Former::eq: return term.is(Former::refl) && is_true(type);
      case Former::sigma:
        return term.is(Former::pair) && has_type(term[0], type[0]) &&
               has_type(term[1], open(workspace, type[1], term[0]));
      default: break;
    }
    if (!term.is(Former::fun)) return false;
    const Term argument = sample(type[0]);
    return !argument || has_type(open(workspace, term[1], argument), open(workspace, type[1], argument));
  }

  bool is_true(const Term& eq) {
    return alpha_equivalent(workspace, normalize(workspace, eq[1]), normalize(workspace, eq[2]));
  }

  /// A term of the type, or none if this simple way finds none.
  Term sample(const Term& given_type) {
    const Term type = head_normalize(workspace, given_type);
    if (type.is(Former::nat)) return numeral(dice.below(3));
    if (type.is(Former::eq)) return is_true(type) ? make(Former::refl) : Term();
    if (type.is(Former::u) || type.is(Former::f)) {
      const Term inner = sample(type[0]);
      return inner ? make(type.is(Former::u) ? Former::thunk : Former::ret, {inner}) : Term();
    }
    if (type.is(Former::sigma)) return sample_pair(type);
    const Term x = workspace.fresh("x");
    const Term body = sample(open(workspace, type[1], x));
    return body ? make(Former::fun, {type[0], close(workspace, x, body)}) : Term();
  }

  Term sample_pair(const Term& sigma) {
    const Term& rest = sigma[1][0];
    const Term first =
        rest.is(Former::eq) && rest[1]->loose > 0 && rest[2]->loose == 0 ? rest[2] : sample(sigma[0]);
    const Term second = first ? sample(open(workspace, sigma[1], first)) : Term();
    return second ? make(Former::pair, {first, second}) : Term();
  }

  Workspace& workspace;
  Dice& dice;
};

/// Prints a random program as the definition `it`, and has the kernel read and check that.
std::string define_program(Programs& programs) {
  const Term type = programs.computation_type(2);
  const std::string text =
      "def it : U (" + programs.print(type) + ") = {" + programs.print(programs.computation(type, 3)) + "}";
  const std::string verdict = programs.verdict(text);
  RC_LOG() << text << "\n" << verdict << "\n";
  return verdict;
}

TEST(KernelSoundness, WellTypedClosedTermsNeverGetStuckAndKeepTheirType) {
  Budget budget({.seconds = 120});
  test::check_property(1000, [&] {
    Programs programs(budget, false);
    RC_ASSERT(define_program(programs) == "ok");
    const Variable& it = programs.workspace.named("it");
    Observer observer{programs.workspace, programs.dice};
    Term term = it.definition;
    for (int step = 0; step < 4; ++step) {
      RC_ASSERT(observer.has_type(term, it.type));
      if (const std::vector<Term> next = programs.reducts(term); !next.empty())
        term = programs.dice.pick(next);
    }
  });
}

TEST(KernelSoundness, ANormalFormChecksAtTheTypeOfItsTerm) {
  Budget budget({.seconds = 120});
  std::size_t checked = 0;
  test::check_property(1000, [&] {
    Programs programs(budget, false);
    RC_ASSERT(define_program(programs) == "ok");
    const Variable& it = programs.workspace.named("it");
    const Term normal = normalize(programs.workspace, it.definition);
    RC_ASSERT(normal->form == Form::normal);
    const std::string text = programs.print(normal);
    // No user can write `run`, and a `let` that is applied has lost the annotation that it needs.
    for (const char* unwritable : {"run", "(let", "(dlet"})
      if (text.find(unwritable) != std::string::npos) return;
    const std::string verdict = programs.verdict("def again : " + programs.print(it.type) + " = " + text);
    RC_LOG() << text << "\n" << verdict;
    RC_ASSERT(verdict == "ok");
    ++checked;
  });
  EXPECT_GT(checked, 500U);
}

TEST(KernelSoundness, AProgramWithMistakesIsRejectedOrHarmless) {
  Budget budget({.seconds = 120});
  std::array<std::size_t, 2> verdicts{};
  test::check_property(2000, [&] {
    Programs programs(budget, true);
    const bool accepted = define_program(programs) == "ok";
    ++verdicts[accepted ? 1 : 0];
    const Variable& it = programs.workspace.named("it");
    Observer observer{programs.workspace, programs.dice};
    if (accepted) RC_ASSERT(observer.has_type(it.definition, it.type));
  });
  EXPECT_GT(verdicts[0], 100U);
  EXPECT_GT(verdicts[1], 100U);
}

}  // namespace
}  // namespace retort::dependent

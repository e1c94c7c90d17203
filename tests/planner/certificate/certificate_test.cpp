// Certificates: what is accepted, what tampering is caught, and that stored ones still check.

#include <gmock/gmock.h>

#include "planner/certificate/certify.hpp"
#include "planner/certificate/derivation.hpp"
#include "planner/certificate/instances.hpp"
#include "planner/certificate/proof.hpp"
#include "planner/certificate/statement.hpp"
#include "planner/certificate/verify.hpp"
#include "planner/lifted/simulator.hpp"
#include "planner/load.hpp"
#include "planner/plan.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/property.hpp"
#include "theories/dependent/rejection.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::planner::certificate {
namespace {

using testing::HasSubstr;

std::string stored(const std::string& name, int form = 1) {
  return test::read_file(test::project_path(fmt::format("tests/planner/certificate/form{}/{}", form, name)));
}

std::string replaced(std::string text, const std::string& old_part, const std::string& new_part) {
  return text.replace(text.find(old_part), old_part.size(), new_part);
}

struct Loaded {
  /// A YAML problem, or a PDDL domain and problem.
  explicit Loaded(const std::vector<std::string>& texts) {
    std::vector<const Source*> files;
    files.reserve(texts.size());
    for (const std::string& text : texts)
      files.push_back(&context.sources.add(texts.size() == 1 ? "test.yaml" : "test.pddl", text));
    problem = load_problem(files, context);
  }

  std::string certified() { return certify(problem, plan(problem, {}, context).plans.at(0), context); }

  std::string verdict(const std::string& text) {
    try {
      verify(problem, context.sources.add("test.cbpv", text), context);
      return "ok";
    } catch (const dependent::Rejection& rejection) {
      return rejection.what();
    }
  }

  Context context{{.seconds = 60}, 1};
  Problem problem;
};

const std::string sussman = "domain: blocksworld\ninitial: [[a, c], [b]]\ngoal: [[c, b, a]]\n";

std::string line_with(const std::string& text, const std::string& part) {
  const std::size_t begin = text.rfind('\n', text.find(part)) + 1;
  return text.substr(begin, text.find('\n', begin) + 1 - begin);
}

class Certificate : public testing::Test {
 protected:
  Loaded blocks{{sussman}};
  const std::string text = blocks.certified();
  const std::string third = line_with(text, "(force `do pickup(b)`");
  const std::string fourth = line_with(text, "(force `do stack(b, c)`");
};

TEST_F(Certificate, IsAccepted) {
  EXPECT_EQ(blocks.verdict(text), "ok");
  EXPECT_EQ(blocks.verdict(text + "-- A remark.\ndef lemma : Eq Nat 1 1 = refl\n"), "ok");
}

TEST_F(Certificate, IsRejectedWithoutANeededStep) {
  EXPECT_THAT(blocks.verdict(replaced(text, third, "")), HasSubstr("rule <=EQ fails"));
  const std::string mended = replaced(replaced(text, third, ""), "Pi _ : After3.", "Pi _ : After2.");
  EXPECT_THAT(blocks.verdict(mended), HasSubstr("rule <=EQ fails"));
}

TEST_F(Certificate, IsRejectedWithTwoDependentStepsSwapped) {
  EXPECT_THAT(blocks.verdict(replaced(text, third + fourth, fourth + third)), HasSubstr("rule <=EQ fails"));
  const std::string actions_swapped =
      replaced(third, "pickup(b)", "stack(b, c)") + replaced(fourth, "stack(b, c)", "pickup(b)");
  EXPECT_THAT(blocks.verdict(replaced(text, third + fourth, actions_swapped)), HasSubstr("rule <=EQ fails"));
}

TEST_F(Certificate, IsRejectedWithAnotherAssumption) {
  for (const char* more :
       {"assume cheat : Goal", "assume harmless : Nat", "type Mystery", "assume meets : Nat"})
    EXPECT_THAT(blocks.verdict(text + more), HasSubstr("an assumption that the problem does not make"));
  EXPECT_THAT(blocks.verdict(text + "assume goal : Goal"), HasSubstr("declared already"));
  EXPECT_THAT(blocks.verdict(text + "assume `do fly(a)` : Goal"),
              HasSubstr("the problem has no step fly(a)"));
  EXPECT_THAT(blocks.verdict(text + "assume `do pickup(b) ` : Goal"), HasSubstr("the problem has no step"));
  EXPECT_THAT(blocks.verdict(text + "assume `do putdown(a)` : Goal"),
              HasSubstr("not as the problem states it"));
}

TEST_F(Certificate, IsRejectedWithItsStatementChanged) {
  for (const auto& [old_part, new_part] : std::vector<std::pair<std::string, std::string>>{
           {"type Goal", "type Goal = Nat"},
           {"`initially on(a, b)` : Nat = 0", "`initially on(a, b)` : Nat = 1"},
           {"def yes : Truth = {return 1}", "assume yes : Truth"},
           {"assume reachable : U (Pi situation : Counts13. F Nat)",
            "def reachable : U (Pi situation : Counts13. F Nat) = {fun s : Counts13. return 1}"},
           {"succ `more empty`", "`more empty`"}})
    EXPECT_THAT(blocks.verdict(replaced(text, old_part, new_part)),
                HasSubstr("not as the problem states it"));
}

TEST_F(Certificate, IsRejectedIfItClaimsSomethingElse) {
  const std::string statement = text.substr(0, text.find("def plan"));
  EXPECT_THAT(blocks.verdict(statement), HasSubstr("does not define 'plan'"));
  EXPECT_THAT(blocks.verdict(statement + "assume plan : U (Pi start : Initial. F Goal)"),
              HasSubstr("an assumption"));
  EXPECT_THAT(blocks.verdict(statement + "def plan : U (Pi start : Goal. F Goal) = {fun g : Goal. return g}"),
              HasSubstr("must lead from the initial situation to the goal"));
  EXPECT_THAT(blocks.verdict(""), HasSubstr("no plan certificate"));
  EXPECT_THROW(blocks.verdict(replaced(text, "certificate_form : Nat = 1", "certificate_form : Nat = 3")),
               Error);
}

TEST_F(Certificate, IsRejectedForAnotherProblem) {
  for (const std::string& other :
       {replaced(sussman, "[[a, c], [b]]", "[[b, c], [a]]"), replaced(sussman, "[[c, b, a]]", "[[a, b, c]]"),
        replaced(sussman, "[b]]", "[b], [d]]")})
    EXPECT_THAT(Loaded({other}).verdict(text), HasSubstr("another problem")) << other;
}

TEST(StoredCertificate, OfTheFirstFormStillChecks) {
  EXPECT_EQ(Loaded({stored("ferry.yaml")}).verdict(stored("ferry.cbpv")), "ok");
  EXPECT_EQ(Loaded({stored("lamps-domain.pddl"), stored("lamps-problem.pddl")}).verdict(stored("lamps.cbpv")),
            "ok");
  EXPECT_EQ(Loaded({stored("crowd.yaml")}).verdict(stored("crowd.cbpv")), "ok");
}

TEST(StoredCertificate, OfTheSecondFormStillChecks) {
  EXPECT_EQ(Loaded({stored("porter.yaml", 2)}).verdict(stored("porter.cbpv", 2)), "ok");
  EXPECT_EQ(Loaded({stored("tanks-domain.pddl", 2), stored("tanks-problem.pddl", 2)})
                .verdict(stored("tanks.cbpv", 2)),
            "ok");
}

TEST(StoredCertificate, IsRejectedOnceAFormulaChanges) {
  for (const auto& [old_part, new_part] : std::vector<std::pair<std::string, std::string>>{
           {"count(carried(_)) < 2", "count(carried(_)) < 1"},
           {"if: carried(thing)", "if: not carried(thing)"},
           {"never: at(cellar, vase)", "never: at(attic, vase)"},
           {"door(a, b) or door(b, a)", "door(a, b) and door(b, a)"},
           {"strength(s - 0.5)", "strength(s - 0.25)"},
           {"all(t in thing, at(attic, t))", "all(t in thing, at(hall, t))"}}) {
    Loaded changed({replaced(stored("porter.yaml", 2), old_part, new_part)});
    EXPECT_NE(changed.verdict(stored("porter.cbpv", 2)), "ok") << new_part;
  }
}

TEST(StoredCertificate, IsRejectedIfACaseLeavesOutAFactThatIsRead) {
  std::string text = stored("porter.cbpv", 2);
  const std::string read = "; given carried(lamp)";
  ASSERT_THAT(text, HasSubstr(read));
  while (text.find(read) != std::string::npos) text = replaced(text, read, "");
  EXPECT_NE(Loaded({stored("porter.yaml", 2)}).verdict(text), "ok");
}

TEST(StoredCertificate, IsRejectedOnceAnActionChanges) {
  const auto with = [](const std::string& old_part, const std::string& new_part) {
    return Loaded({replaced(stored("ferry.yaml"), old_part, new_part)}).verdict(stored("ferry.cbpv"));
  };
  EXPECT_THAT(with("n < 2", "n < 1"), HasSubstr("its condition is false"));
  EXPECT_THAT(with("n < 2", "n < 2 + 0 / n"), HasSubstr("its arithmetic fails"));
  EXPECT_THAT(with("forbids: [storm]", "forbids: [oar]"), HasSubstr("both needs and forbids oar"));
  EXPECT_THAT(with("bank: [east-side, 西]", "bank: [east-side]\n  cliff: [西]"),
              HasSubstr("西 is not of the type bank"));
  EXPECT_THAT(with("2 of coin", "4 of coin"), HasSubstr("not as the problem states it"));
  EXPECT_THAT(with("999997 of coin, oar]", "999997 of coin]"), HasSubstr("'goal' is not as"));

  const std::string costless = replaced(stored("lamps-problem.pddl"), "(= (effort b) 2)", "");
  EXPECT_THAT(Loaded({stored("lamps-domain.pddl"), costless}).verdict(stored("lamps.cbpv")),
              HasSubstr("cost is not defined"));
}

TEST(CertificateCase, IsReadInTheSameOrderAsItsSituation) {
  for (const std::string steps : {"if: x == a or p(a)", "if: x == b or p(b)"}) {
    Loaded loaded({"actions:\n  go(x):\n    " + steps +
                   "\n    takes: free(x)\n    gives: p(x), m(x)\n"
                   "initial: free(a), free(b)\ngoal: not free(_), some(x, p(x) and m(x))"});
    EXPECT_EQ(loaded.verdict(loaded.certified()), "ok") << steps;
  }
}

TEST(CertificateCost, AStepWhoseCostFailsIsNoStep) {
  const auto costing = [](const std::string& cost) {
    return "actions: {go(x): {needs: n(x), gives: done, cost: " + cost + "}}\ninitial: n(0)\ngoal: done";
  };
  const std::string certificate = Loaded({costing("x + 1")}).certified();
  EXPECT_EQ(Loaded({costing("x + 7")}).verdict(certificate), "ok");
  EXPECT_THAT(Loaded({costing("1 / x")}).verdict(certificate), HasSubstr("division by zero"));
  EXPECT_THAT(Loaded({costing("x - 1")}).verdict(certificate), HasSubstr("this one is -1"));
  EXPECT_THAT(Loaded({costing("x + 1000000000001")}).verdict(certificate),
              HasSubstr("a cost must be from 0"));
}

TEST(CertificateCost, TheValuesOfCostFunctionsAreAddedUp) {
  const auto twice = [](const std::string& toll) {
    return std::vector<std::string>{
        "(define (domain d) (:predicates (done)) (:functions (total-cost) (toll)) (:action go :parameters ()"
        " :effect (and (done) (increase (total-cost) (toll)) (increase (total-cost) (toll)))))",
        "(define (problem p) (:domain d) (:init (= (toll) " + toll +
            ")) (:goal (done)) (:metric minimize (total-cost)))"};
  };
  const std::string certificate = Loaded(twice("1")).certified();
  EXPECT_EQ(Loaded(twice("500000000000")).verdict(certificate), "ok");
  EXPECT_THAT(Loaded(twice("500000000001")).verdict(certificate), HasSubstr("a cost must be from 0"));
}

TEST(CertificateSize, ALongPlanIsNotDeep) {
  Loaded counter(
      {"actions: {tick: {takes: [coin], gives: [tock]}}\ninitial: [2500 of coin]\ngoal: [2500 of tock]"});
  EXPECT_THAT(counter.certified(), HasSubstr("def leg3"));
}

TEST(CertificateSize, AProblemWithNoFactsHasOne) {
  EXPECT_THAT(Loaded({"actions: {idle: {}}\ninitial: []\ngoal: []"}).certified(), HasSubstr("0 steps"));
}

TEST(CertificateSize, AnActionTooWideForOneTypeIsRefused) {
  std::string takes;
  std::string initial;
  for (int i = 10'000; i < 10'000 + 8 * 500; ++i) {
    initial += "f(" + std::to_string(i) + "), ";
    if (i % 8 == 0) takes += "f(" + std::to_string(i) + "), ";
  }
  Loaded wide(
      {"actions: {all: {takes: [" + takes + "], gives: [done]}}\ninitial: [" + initial + "]\ngoal: [done]"});
  EXPECT_THAT([&] { wide.certified(); },
              testing::ThrowsMessage<Error>(HasSubstr("no certificate can express `do all`")));
}

/// Walks at random, now and then by a step that may not apply, and sets a goal near where the walk ends.
/// The proof that is then written for the walk must be accepted just if the planner's own replay accepts it.
bool agrees_with_replay(Loaded& loaded, const std::vector<std::string>& steps) {
  Problem& problem = loaded.problem;
  Budget& budget = loaded.context.budget;
  const auto below = [](std::size_t bound) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::size_t>(0, bound));
  };
  const InstanceNames names(problem);
  Simulator world(problem, default_strategy(), budget);
  Derivation derivation(problem, budget);
  std::vector<std::string> used;
  std::vector<std::size_t> walk;
  bool is_valid = true;
  for (std::size_t length = below(6); length > 0 && is_valid; --length) {
    const std::vector<Step> possible = world.all_steps();
    const bool slips = possible.empty() || below(4) == 0;
    const std::string name =
        slips ? steps[below(steps.size())] : names.name(possible[below(possible.size())].firing);
    const auto step = std::ranges::find(possible, name, [&](const Step& s) { return names.name(s.firing); });
    is_valid = step != possible.end();
    if (is_valid) world.apply(*step);
    walk.push_back(std::ranges::find(used, name) - used.begin());
    if (walk.back() < used.size()) continue;
    used.push_back(name);
    if (derivation.add(name, names.read(name).value())) {
      RC_ASSERT(!is_valid);
      return false;
    }
  }
  problem.goal = {.exact = below(3) == 0};
  for (const auto [fact, count] : world.facts()) {
    const bool is_users = problem.vocabulary.role(fact.symbol()) == Role::fact;
    if (!is_users || below(8) != 0)
      problem.goal.parts.push_back({fact, is_users && below(8) == 0 ? Count(below(3)) : count});
  }
  std::erase_if(problem.goal.parts, [&](const Wanted& part) {
    return !problem.goal.exact && problem.vocabulary.role(part.fact.symbol()) != Role::fact;
  });
  is_valid = is_valid && world.satisfies(problem.goal);

  const Claim claim = derivation.claim().value();
  const std::string text = write_statement(claim, budget) + write_proof(claim, walk, budget);
  RC_LOG() << text;
  RC_ASSERT((loaded.verdict(text) == "ok") == is_valid);
  return is_valid;
}

void expect_agreement(const std::vector<std::string>& texts, const std::vector<std::string>& steps) {
  Loaded loaded(texts);
  std::array<int, 2> verdicts{};
  test::check_property(300, [&] { ++verdicts[agrees_with_replay(loaded, steps) ? 1 : 0]; });
  EXPECT_GT(verdicts[0], 30);
  EXPECT_GT(verdicts[1], 30);
}

TEST(CertificateOfARandomWalk, AgreesWithReplayOnCountedFacts) {
  expect_agreement({R"(
actions:
  join(x, y): {takes: [bit(x), bit(y)], gives: [bit((x + y) % 3)]}
  copy(x, y): {needs: [bit(x), bit(y)], takes: [fuel], if: x <= y, gives: [2 of bit(y)]}
  mend(x): {needs: [bit(x)], forbids: [fuel, bit(2)], gives: [fuel]}
initial: [2 of bit(0), bit(1), 2 of fuel]
goal: [fuel]
)"},
                   {"join(0, 0)", "join(0, 1)", "join(1, 1)", "join(2, 2)", "copy(0, 0)", "copy(1, 1)",
                    "copy(1, 0)", "mend(0)", "mend(1)", "mend(2)"});
}

TEST(CertificateOfARandomWalk, AgreesWithReplayOnSets) {
  expect_agreement({stored("lamps-domain.pddl"), stored("lamps-problem.pddl")},
                   {"(Pass A A)", "(Pass A b)", "(Pass b A)", "(Pass b b)", "(Pass A c)", "(Pass A hall)",
                    "(finish A b)", "(finish b b)", "(finish A A); action 2", "(finish A b); action 2"});
}

}  // namespace
}  // namespace retort::planner::certificate

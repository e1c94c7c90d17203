#include <atomic>
#include <thread>

#include <gmock/gmock.h>
#include <retort/retort.hpp>
#include <retort/strategy.hpp>

namespace retort::api {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr const char* naturals =
    "from(n) -> n\nfrom(n) -> from(n + 1)\npick({[x | _]}) -> x\ngoal from(0) == x";
constexpr const char* summing =
    "parameters: {n: 4}\nreactions:\n  add: {replace: [x, y], by: x + y}\nmultiset: 1..n";
constexpr const char* endless = "reactions:\n  grow: {replace: x, by: x + 1}\nmultiset: 0";

template <typename Work>
Error error_of(Work work) {
  try {
    work();
  } catch (const Error& error) {
    return error;
  }
  throw std::logic_error("there was no error");
}

TEST(Library, PlansAgainAfterOneLoad) {
  const Problem problem =
      Problem::load({"p.yaml", "domain: blocksworld\ninitial: [[a], [b]]\ngoal: [[a, b]]"});
  const PlanResult result = problem.plan();
  ASSERT_EQ(result.plans.size(), 1);
  EXPECT_THAT(result.plans[0].steps, ElementsAre("pickup(b)", "stack(b, a)"));
  EXPECT_EQ(result.plans[0].cost, 2);
  EXPECT_EQ(problem.plan({.optimal = true, .plans = 3}).plans.size(), 3);
}

TEST(Library, SaysWhyAPddlProblemIsUnsolvable) {
  const File domain("d.pddl",
                    "(define (domain d) (:predicates (a) (b)) (:action go :precondition (a) :effect (b)))");
  const PlanResult result =
      Problem::load_pddl(domain, {"p.pddl", "(define (problem p) (:domain d) (:goal (b)))"}).plan();
  EXPECT_TRUE(result.plans.empty());
  EXPECT_EQ(result.stop, Stop::none);
  EXPECT_THAT(result.reason, HasSubstr("(b)"));
}

TEST(Library, ThreadsShareAGammaProgram) {
  const Gamma program = Gamma::load({"sum.yaml", summing}, {.parameters = {{"n", "100"}}});
  const std::jthread other([&] { EXPECT_THAT(program.react().multiset, ElementsAre("5050")); });
  EXPECT_THAT(program.react().multiset, ElementsAre("5050"));
}

TEST(Library, FollowsRates) {
  const Gamma decay =
      Gamma::load({"decay.yaml", "reactions: {r: {replace: A, by: B, rate: 1}}\nmultiset: 2 of A"});
  EXPECT_THAT(decay.react().multiset, ElementsAre("B", "B"));
  const GammaResult result = decay.simulate({.until = 1, .runs = 1000, .every = 0.5});
  EXPECT_NEAR(result.mean.at("A"), 0.736, 0.1);
  EXPECT_THAT(result.sample_times, ElementsAre(0, 0.5, 1));
  EXPECT_EQ(result.sampled_deviation.at("A").back(), result.deviation.at("A"));
  EXPECT_ANY_THROW(decay.simulate({.runs = 0}));
}

TEST(Library, ALimitGivesWhatThereIs) {
  const GammaResult result = Gamma::load({"grow.yaml", endless}).react({.steps = 10});
  EXPECT_EQ(result.stop, Stop::steps);
  EXPECT_THAT(result.multiset, ElementsAre("10"));
}

TEST(Library, StreamsAnswersForAsLongAsTheyAreWanted) {
  std::vector<std::string> values;
  const SolveResult result = Program::load({"n.acrwl", naturals}).solve("", [&](const Answer& answer) {
    values.push_back(answer.at("x"));
    return values.size() < 3;
  });
  EXPECT_THAT(values, ElementsAre("0", "1", "2"));
  EXPECT_FALSE(result.exhausted);
  EXPECT_EQ(result.stop, Stop::none);
}

TEST(Library, GoalsOnSeveralThreadsMakeFunctionsOfTheirOwn) {
  const Program program = Program::load({"twice.acrwl", "twice(f, x) -> f(f(x))"});
  std::vector<std::string> values(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      threads.emplace_back([&, i] {
        program.solve("let k = " + std::to_string(i) + " in twice(\\x -> x + k, 0) == n",
                      [&](const Answer& answer) {
                        values[i] += answer.at("n");
                        return true;
                      });
      });
    }
  }
  EXPECT_THAT(values, ElementsAre("0", "2", "4", "6"));
}

TEST(Library, AnotherThreadCancels) {
  std::stop_source source;
  const Program program = Program::load({"n.acrwl", naturals});
  const auto cancel = [&](const Answer&) {
    std::thread([&] { source.request_stop(); }).join();
    return true;
  };
  const Options options{.cancel = source.get_token()};
  EXPECT_EQ(program.solve("", cancel, options).stop, Stop::cancelled);
  EXPECT_EQ(error_of([&] { Gamma::load({"grow.yaml", endless}, {}, options); }).kind, Error::Kind::stopped);
}

TEST(Library, ErrorsAndWarningsHavePositions) {
  const Error error = error_of([] { Problem::load({"p.yaml", "domain: blocksworld\ngaol: []"}); });
  EXPECT_EQ(error.kind, Error::Kind::input);
  EXPECT_EQ(error.messages.at(0).line, 2);
  EXPECT_THAT(error.what(), HasSubstr("p.yaml:2:1: error"));

  const Gamma dividing =
      Gamma::load({"d.yaml", "reactions:\n  invert: {replace: x, by: 1 / x}\nmultiset: 0"});
  const Error failure = error_of([&] { dividing.react(); });
  EXPECT_EQ(failure.kind, Error::Kind::runtime);
  EXPECT_EQ(failure.messages.at(0).file, "d.yaml");

  std::size_t line = 0;
  Program::load({"w.acrwl", "\n-- K\xF6ln"},
                {.on_warning = [&](const Message& warning) { line = warning.line; }});
  EXPECT_EQ(line, 2);
}

struct CountingScan : MutationStrategy {
  std::optional<std::size_t> next(Elements& elements, std::size_t& cursor) const override {
    ++calls;
    return cursor < elements.size() ? std::optional(cursor++) : std::nullopt;
  }
  mutable std::atomic<int> calls = 0;
};

TEST(Library, RunsAStrategyOfOnesOwn) {
  const auto strategy = std::make_shared<CountingScan>();
  const Options options{.mutation = "mine", .strategies = {{"mine", strategy}}};
  EXPECT_THAT(Gamma::load({"sum.yaml", summing}).react(options).multiset, ElementsAre("10"));
  EXPECT_GT(strategy->calls.exchange(0), 0);

  const Program program = Program::load({"n.acrwl", naturals});
  const auto go_on = [](const Answer&) { return true; };
  EXPECT_TRUE(program.solve("pick({[1, 2]}) == x", go_on, options).exhausted);
  EXPECT_GT(strategy->calls, 0);
  EXPECT_THROW(program.solve("", go_on, {.mutation = "mine"}), Error);
}

}  // namespace
}  // namespace retort::api

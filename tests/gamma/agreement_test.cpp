// Every way of running a program agrees with a naive reference, on random small programs.

#include "tests/gamma/gamma_support.hpp"
#include "tests/gamma/reference.hpp"
#include "tests/support/property.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::gamma {
namespace {

struct Case {
  std::string yaml;
  reference::Behaviour behaviour;
};

Case draw_case() {
  const reference::Sketch sketch = reference::draw_sketch();
  Case drawn{as_yaml(sketch), behaviour_of(sketch)};
  RC_LOG() << drawn.yaml;
  return drawn;
}

/// A run ends in a stable multiset, or, only if it can loop, at the limit in one that can be reached.
void check_run(const Case& drawn, Trial trial) {
  if (drawn.behaviour.can_loop) trial.limits.steps = 200;
  const TrialResult result = try_program(drawn.yaml, trial);
  RC_ASSERT(result.outcome.finished || drawn.behaviour.can_loop);
  const std::set<std::string>& allowed =
      result.outcome.finished ? drawn.behaviour.results : drawn.behaviour.reachable;
  RC_LOG() << "gave " << result.multisets.front() << '\n';
  RC_ASSERT(allowed.contains(result.multisets.front()));
}

void check_all(const Case& drawn, Trial trial) {
  trial.run.all = true;
  const TrialResult result = try_program(drawn.yaml, trial);
  RC_ASSERT(result.outcome.finished);
  RC_ASSERT(std::multiset(result.multisets.begin(), result.multisets.end()) ==
            std::multiset(drawn.behaviour.results.begin(), drawn.behaviour.results.end()));
}

const MutationStrategy* draw_strategy() {
  static const StrategyRegistry registry;
  return &registry.find(*rc::gen::elementOf(registry.names()));
}

std::size_t draw_threads() {
  return *rc::gen::element(1, 2, 8);
}

TEST(GammaAgreement, EveryScheduleUnderEveryStrategy) {
  test::check_property(150, [] {
    const Case drawn = draw_case();
    for (const Schedule schedule : {Schedule::fair, Schedule::random, Schedule::maximal})
      check_run(drawn, {.run = {.schedule = schedule, .strategy = draw_strategy()},
                        .threads = draw_threads(),
                        .seed = *rc::gen::arbitrary<std::uint64_t>()});
  });
}

TEST(GammaAgreement, TheCompiledEngine) {
  test::check_property(100, [] {
    const Case drawn = draw_case();
    for (const std::size_t threads : {1, 2, 8})
      check_run(drawn, {.run = {.portable = *rc::gen::arbitrary<bool>()}, .threads = threads});
  });
}

TEST(GammaAgreement, AllResults) {
  test::check_property(
      120, [] { check_all(draw_case(), {.run = {.strategy = draw_strategy()}, .threads = draw_threads()}); });
}

TEST(GammaAgreement, WithoutEachShortCut) {
  test::check_property(30, [] {
    const Case drawn = draw_case();
    check_run(drawn, {.run = {.compiled_switches = CompiledSwitches::all_off()}});
    for (const StoreSwitches switches : StoreSwitches::variants())
      check_all(drawn, {.run = {.store_switches = switches}});
  });
}

TEST(GammaAgreement, TheNarrowingEngine) {
  test::check_property(80, [] {
    const Case drawn = draw_case();
    RC_PRE(!drawn.behaviour.can_loop);
    const Trial trial{.run = {.engine = Engine::narrowing, .strategy = draw_strategy()},
                      .threads = draw_threads()};
    check_run(drawn, trial);
    if (drawn.behaviour.orders < 2000) check_all(drawn, trial);
  });
}

TEST(GammaAgreement, TheCalculi) {
  test::check_property(20, [] {
    const Case drawn = draw_case();
    RC_PRE(!drawn.behaviour.can_loop);
    check_run(drawn, {.run = {.engine = *rc::gen::element(Engine::lncec, Engine::binding)}});
  });
}

}  // namespace
}  // namespace retort::gamma

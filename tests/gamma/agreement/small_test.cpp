// On small random programs, every way of running gives results that the naive reference finds by trying all.

#include <gtest/gtest.h>

#include "tests/gamma/agreement/cases.hpp"
#include "tests/gamma/reference/text.hpp"

namespace retort::gamma::reference {
namespace {

/// A run ends in a stable multiset, or, only if it can loop, at the limit in one that can be reached.
void check_run(Subject& subject, const Behaviour& behaviour, const Way& way) {
  const Ending ending = subject.run(way, behaviour.can_loop ? 200 : 0);
  if (!ending.finished && !behaviour.can_loop) way.fail("it does not end");
  if (ending.multisets.size() != 1) way.fail("it has no result");
  if (!(ending.finished ? behaviour.results : behaviour.reachable).contains(ending.multisets.front()))
    way.fail("it gives " + text_of(ending.multisets.front()));
}

void check_all(Subject& subject, const Behaviour& behaviour, Way way) {
  way.run.all = true;
  const Ending ending = subject.run(way);
  if (!ending.finished) way.fail("it does not end");
  for (const Multiset& result : ending.multisets)
    if (!behaviour.results.contains(result)) way.fail("it gives " + text_of(result));
  for (const Multiset& result : behaviour.results)
    if (std::ranges::count(ending.multisets, result) != 1)
      way.fail("it misses or repeats " + text_of(result));
}

TEST(GammaAgreement, EveryScheduleUnderEveryStrategy) {
  check_small_cases(200, [](Subject& subject, const Behaviour& behaviour, Dice& dice) {
    for (const Schedule schedule : store_schedules)
      for (const MutationStrategy* strategy : subject.strategies())
        check_run(subject, behaviour,
                  {{.schedule = schedule, .strategy = strategy},
                   dice.pick(thread_counts),
                   std::uint64_t(dice.below(1000))});
  });
}

TEST(GammaAgreement, TheCompiledEngine) {
  check_small_cases(200, [](Subject& subject, const Behaviour& behaviour, Dice& dice) {
    for (const std::size_t threads : thread_counts)
      for (const CompiledSwitches switches : {CompiledSwitches(), always_shared})
        check_run(subject, behaviour,
                  {{.portable = dice.chance(50), .compiled_switches = switches}, threads});
  });
}

TEST(GammaAgreement, TheCompiledEngineWithoutEachShortCut) {
  check_small_cases(30, [](Subject& subject, const Behaviour& behaviour, Dice& /*dice*/) {
    for (const CompiledSwitches switches : CompiledSwitches::variants())
      check_run(subject, behaviour, {{.compiled_switches = switches}});
  });
}

TEST(GammaAgreement, AllResults) {
  check_small_cases(200, [](Subject& subject, const Behaviour& behaviour, Dice& dice) {
    check_all(subject, behaviour, {{.strategy = dice.pick(subject.strategies())}, dice.pick(thread_counts)});
  });
}

TEST(GammaAgreement, AllResultsWithoutEachShortCut) {
  check_small_cases(30, [](Subject& subject, const Behaviour& behaviour, Dice& /*dice*/) {
    for (const StoreSwitches switches : StoreSwitches::variants())
      check_all(subject, behaviour, {{.store_switches = switches}});
  });
}

/// A general engine tries every way to choose among equal copies.
bool has_crowds(const Behaviour& behaviour, const Sketch& sketch, long most) {
  const auto is_crowded = [&](const Multiset& multiset) { return size_of(multiset) > most; };
  return is_crowded(sketch.multiset) || std::ranges::any_of(behaviour.reachable, is_crowded);
}

void check_general_engine(Subject& subject, const Behaviour& behaviour, const Way& way) {
  if (behaviour.can_loop || has_crowds(behaviour, subject.sketch(), 20)) return;
  check_run(subject, behaviour, way);
  if (behaviour.orders < 500) check_all(subject, behaviour, way);
}

TEST(GammaAgreement, TheNarrowingEngine) {
  check_small_cases(120, [](Subject& subject, const Behaviour& behaviour, Dice& dice) {
    check_general_engine(subject, behaviour,
                         {{.engine = Engine::narrowing, .strategy = dice.pick(subject.strategies())},
                          dice.pick(thread_counts)});
  });
}

TEST(GammaAgreement, TheEmittedText) {
  check_small_cases(100, [](Subject& subject, const Behaviour& behaviour, Dice& /*dice*/) {
    check_general_engine(subject, behaviour, {.is_emitted = true});
  });
}

TEST(GammaAgreement, TheCalculi) {
  check_small_cases(30, [](Subject& subject, const Behaviour& behaviour, Dice& dice) {
    if (!behaviour.can_loop && !has_crowds(behaviour, subject.sketch(), 7))
      check_run(subject, behaviour, {{.engine = dice.chance(50) ? Engine::lncec : Engine::binding}});
  });
}

}  // namespace
}  // namespace retort::gamma::reference

// On random programs with dozens of elements, every step is one that the naive reference allows, and the end
// one that it finds stable.

#include <gtest/gtest.h>

#include "tests/gamma/agreement/cases.hpp"
#include "tests/gamma/agreement/replay.hpp"

namespace retort::gamma::reference {
namespace {

TEST(GammaRandomRuns, TheTraceOfEachSchedule) {
  check_large_cases(100, [](Subject& subject, Dice& dice) {
    Replay replay(subject);
    for (const Schedule schedule : store_schedules)
      replay.check_trace({{.schedule = schedule, .strategy = dice.pick(subject.strategies())},
                          dice.pick(thread_counts),
                          std::uint64_t(dice.below(1000))});
  });
}

TEST(GammaRandomRuns, EachScheduleWithoutATrace) {
  check_large_cases(50, [](Subject& subject, Dice& dice) {
    Replay replay(subject);
    for (const Schedule schedule : store_schedules) {
      replay.check_first_steps({{.schedule = schedule}}, 10);
      for (const MutationStrategy* strategy : subject.strategies())
        replay.check_end({{.schedule = schedule, .strategy = strategy}, dice.pick(thread_counts)});
    }
  });
}

TEST(GammaRandomRuns, TheStoreWithoutEachShortCut) {
  check_large_cases(20, [](Subject& subject, Dice& dice) {
    Replay replay(subject);
    for (const StoreSwitches switches : StoreSwitches::variants()) {
      const Way way{{.schedule = dice.pick(store_schedules), .store_switches = switches}};
      replay.check_trace(way);
      replay.check_end(way);
    }
  });
}

TEST(GammaRandomRuns, TheCompiledEngine) {
  check_large_cases(100, [](Subject& subject, Dice& dice) {
    Replay replay(subject);
    replay.check_first_steps({{.portable = dice.chance(70)}}, 25);
    replay.check_end({});
    replay.check_end({{.portable = true}});
    replay.check_trace({{.portable = dice.chance(30)}});
  });
}

TEST(GammaRandomRuns, TheCompiledEngineOnThreads) {
  check_large_cases(60, [](Subject& subject, Dice& dice) {
    Replay replay(subject);
    for (const std::size_t threads : thread_counts)
      for (const CompiledSwitches switches : {CompiledSwitches(), always_shared})
        replay.check_end({{.portable = dice.chance(30), .compiled_switches = switches}, threads});
    replay.check_first_steps(
        {{.portable = true, .compiled_switches = always_shared}, dice.pick(thread_counts)}, 8);
  });
}

TEST(GammaRandomRuns, TheCompiledEngineWithoutEachShortCut) {
  check_large_cases(20, [](Subject& subject, Dice& dice) {
    Replay replay(subject);
    for (const CompiledSwitches switches : CompiledSwitches::variants()) {
      replay.check_end({{.compiled_switches = switches}});
      if (dice.chance(20)) replay.check_first_steps({{.portable = true, .compiled_switches = switches}}, 10);
    }
  });
}

}  // namespace
}  // namespace retort::gamma::reference

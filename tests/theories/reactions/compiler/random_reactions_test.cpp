// Random programs need not end, nor have one result, and a short cut may change the order of the firings. So
// under any switches every step must be one that the naive reference allows, and the end one that it finds
// stable.

#include <algorithm>
#include <set>

#include "tests/support/property.hpp"
#include "tests/support/short_cuts.hpp"
#include "tests/theories/reactions/compiler/compiled_stage.hpp"
#include "tests/theories/reactions/compiler/random_program.hpp"

namespace retort::test {
namespace {

constexpr std::uint64_t most_steps = 30;

/// One program on one multiset. It remembers what the reference has approved, since most switches change
/// little.
class RandomCase {
 public:
  RandomCase(CompiledStage& stage, const std::string& multiset)
      : stage_(stage), start_(stage.elements(multiset)) {
    RC_LOG() << "on " << multiset << "\n";
    std::ranges::sort(start_, TermLess());
  }

  /// The engine is stopped after each number of steps.
  CompiledOutcome check_compiled(CompiledSwitches switches, std::size_t threads = 1) {
    RC_LOG() << "compiled, off: " << switches.off_bits() << "\n";
    CompiledOutcome last = stage_.run(start_, {threads, false, {.steps = most_steps}, switches});
    RC_ASSERT(!last.run.failure);
    RC_ASSERT(last.run.stable || last.steps == most_steps);
    if (!approved_ends_.emplace(last.elements, last.steps, last.run.stable).second) return last;
    RC_ASSERT(stage_.is_stable(last.elements) == last.run.stable);
    std::vector<Term> now = start_;
    for (std::uint64_t step = 1; step < last.steps; ++step)
      check_step(now, stage_.run(start_, {threads, true, {.steps = step}, switches, false}).elements);
    if (last.steps > 0) check_step(now, last.elements);
    RC_ASSERT(now == last.elements);
    return last;
  }

  /// Returns how many elements were tried.
  std::uint64_t check_store(void (*schedule)(StageRun&), StoreSwitches switches) {
    RC_LOG() << "store, off: " << switches.off_bits() << "\n";
    const StoreOutcome last =
        stage_.run_on_store(start_, schedule, switches, {.limits = {.steps = most_steps}});
    RC_ASSERT(last.stable || last.firings.size() == most_steps);
    if (!approved_ends_.emplace(last.elements, last.firings.size(), last.stable).second) return last.tried;
    RC_ASSERT(stage_.is_stable(last.elements) == last.stable);
    std::vector<Term> now = start_;
    for (const auto& [taken, products] : last.firings) {
      std::vector<Term> next = now;
      for (const Term element : taken) {
        RC_ASSERT(std::ranges::count(next, element) != 0);
        next.erase(std::ranges::find(next, element));
      }
      for (const Term product : products)
        next.insert(std::ranges::upper_bound(next, product, TermLess()), product);
      check_step(now, next);
    }
    RC_ASSERT(now == last.elements);
    return last.tried;
  }

 private:
  struct End {
    End(const std::vector<Term>& elements, std::uint64_t steps, bool stable)
        : words{steps, stable ? 1U : 0U} {
      for (const Term element : elements) words.push_back(element.word());
    }
    auto operator<=>(const End&) const = default;

    std::vector<std::uint64_t> words;
  };

  void check_step(std::vector<Term>& now, const std::vector<Term>& next) {
    if (!stage_.is_step(now, next))
      RC_FAIL("no step leads from " + rc::toString(stage_.printed(now)) + " to " +
              rc::toString(stage_.printed(next)));
    now = next;
  }

  CompiledStage& stage_;
  std::vector<Term> start_;
  std::set<End> approved_ends_;
};

template <typename Check>
void check_random_cases(int programs, int multisets, const Check& check) {
  check_property(programs, [&] {
    RandomProgram program(draw_seed());
    RC_LOG() << program.text();
    CompiledStage stage(program.text());
    for (int i = 0; i < multisets; ++i) {
      RandomCase drawn(stage, program.multiset());
      check(drawn);
    }
  });
}

constexpr CompiledSwitches always_shared = CompiledSwitches().without(CompiledShortCut::sharing_threshold);

TEST(RandomReactions, EveryStepIsLegalAndTheEndIsStable) {
  check_random_cases(400, 3, [](RandomCase& drawn) {
    drawn.check_compiled({});
    drawn.check_compiled(always_shared);
    drawn.check_store(run_fairly, {});
  });
}

TEST(RandomReactions, ThreadsChangeNothingInASmallRun) {
  check_random_cases(40, 1, [](RandomCase& drawn) {
    const CompiledOutcome alone = drawn.check_compiled({});
    for (const std::size_t threads : {2, 8}) {
      RC_ASSERT(drawn.check_compiled({}, threads).elements == alone.elements);
      drawn.check_compiled(always_shared, threads);
    }
  });
}

TEST(RandomReactions, TheCompiledEngineNeedsNoShortCut) {
  using enum CompiledShortCut;
  FiredShortCuts<CompiledShortCut> fired;
  check_random_cases(150, 1, [&](RandomCase& drawn) {
    const CompiledOutcome usual = drawn.check_compiled({});
    for (const CompiledSwitches switches : CompiledSwitches::variants()) {
      const CompiledOutcome other = drawn.check_compiled(switches);
      fired.compare({}, usual.work(), switches, other.work());
      // These do not even change the order of the firings.
      if (switches.with(repetition).with(vector_filters).with(machine_code).off_bits() == 0)
        RC_ASSERT(other.elements == usual.elements);
    }
    const std::string shared = drawn.check_compiled(always_shared).work();
    for (const CompiledSwitches switches : {always_shared.without(hints), always_shared.without(records)})
      fired.compare(always_shared, shared, switches, drawn.check_compiled(switches).work());
  });
  // Machine code leaves no trace. The others are left to the programs with one result, and to GAMMA's.
  fired.expect_range(
      inlining, changed_rows_only,
      {settings, unindexed_constants, trees, early_absences, leaders, bulk_firing, machine_code, head_start});
  fired.expect({hints, records, sharing_threshold});
}

TEST(RandomReactions, TheCountedStoreNeedsNoShortCut) {
  using enum StoreShortCut;
  FiredShortCuts<StoreShortCut> fired;
  check_random_cases(100, 1, [&](RandomCase& drawn) {
    for (const auto schedule : {run_fairly, run_randomly, run_in_rounds}) {
      const std::uint64_t usual = drawn.check_store(schedule, {});
      for (const StoreSwitches switches : StoreSwitches::variants())
        fired.compare({}, usual, switches, drawn.check_store(schedule, switches));
    }
  });
  // The others spare work that is not counted, or are left to the programs with one result.
  fired.expect({key_indexes, early_conditions, equation_keys, twin_patterns, first_pattern_seeds,
                ample_copies, returned_seeds});
}

}  // namespace
}  // namespace retort::test

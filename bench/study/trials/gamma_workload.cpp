// Cells must agree on the set of all stable multisets. One run's multiset may depend on the order of the
// reactions, so unless the program is said to be confluent, it need only be stable.

#include <fmt/format.h>

#include "bench/study/trials/workload.hpp"
#include "engine/base/source/wording.hpp"
#include "gamma/load.hpp"
#include "gamma/run.hpp"

namespace retort::measuring {
namespace {

class GammaWorkload final : public Workload {
 public:
  GammaWorkload(gamma::Loaded loaded, const Grid& grid) : loaded_(std::move(loaded)), grid_(grid) {
    // The result then stays as the reactions see it, and can be given back to them.
    loaded_.translation.wrappers.clear();
  }

  void run(const Cell& cell, const MutationStrategy* strategy, Context& context) override {
    const gamma::RunOptions options{.engine = named<Engine>(engine_names, cell.engine),
                                    .schedule = named<gamma::Schedule>(gamma::schedule_names, cell.schedule),
                                    .sampling = {grid_.until, grid_.runs},
                                    .strategy = strategy,
                                    .all = grid_.all};
    outcome_ = gamma::run(loaded_.translation, std::move(loaded_.contents), options, context);
  }

  void examine(Measurement& measured, const Limits& limits) override {
    measured.method = outcome_.engine;
    record(outcome_.counters, measured.work);
    measured.work.states = outcome_.states;
    if (!outcome_.reactions.empty() && !grid_.all) measured.work.reactions = measured.work.steps;
    measured.result = grid_.all ? counted(outcome_.multisets.size(), "stable multiset")
                                : counted(outcome_.multisets.front().size(), "element");
    Context checking({limits.seconds, 1, limits.memory});
    try {
      measured.claims.push_back(claim(measured.result, checking.budget));
      if (!grid_.all && !was_cut_short() && can_react(checking))
        measured.flaw = "a reaction still applies to the result";
    } catch (const Stopped&) {
      measured.result += ", too large to check";
    }
  }

 private:
  Claim claim(const std::string& size, const Budget& budget) const {
    std::uint64_t digest = 0;
    for (const Contents& multiset : outcome_.multisets) {
      std::uint64_t sum = 1;
      multiset.visit([&](const Row& row) {
        budget.check();
        sum += row.count * Term::mix(row.term(loaded_.translation.program->terms).hash() + 1);
      });
      digest += Term::mix(sum);
    }
    const std::string value = fmt::format("{} with the digest {:016x}", size, digest);
    if (grid_.all) return {"the stable multisets", value};
    if (grid_.confluent) return {"the stable multiset", value};
    return {"their stable multisets, which may depend on the order of reactions; if not, give --confluent",
            value, false};
  }

  bool was_cut_short() const {
    return outcome_.statistics && outcome_.statistics->stable_runs < outcome_.statistics->runs;
  }

  bool can_react(Context& context) {
    // `output` hides elements, and a loop may not run at all.
    gamma::Translation& translation = loaded_.translation;
    if (translation.stages.empty() || !translation.output.empty() || !translation.steps.back().stage)
      return false;
    translation.steps.erase(translation.steps.begin(), translation.steps.end() - 1);
    const auto schedule = outcome_.statistics ? gamma::Schedule::stochastic : gamma::Schedule::fair;
    gamma::run(loaded_.translation, std::move(outcome_.multisets.front()),
               {.schedule = translation.has_rates() ? schedule : gamma::Schedule::automatic}, context);
    if (context.budget.steps() == 0) context.budget.check();
    return context.budget.steps() > 0;
  }

  gamma::Loaded loaded_;
  const Grid& grid_;
  gamma::Outcome outcome_;
};

}  // namespace

std::unique_ptr<Workload> load_gamma(const Job& job, const Grid& grid, Context& context) {
  gamma::LoadOptions options{.inputs = grid.inputs};
  for (const auto& [parameter, value] : job.settings)
    options.settings.push_back(fmt::format("{}={}", parameter, value));
  return std::make_unique<GammaWorkload>(gamma::load(context.sources.load(job.file), options, context), grid);
}

}  // namespace retort::measuring

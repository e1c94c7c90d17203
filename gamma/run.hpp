// Runs a GAMMA program. With `load` of gamma/load.hpp, this is the library's whole interface:
//
//     Loaded loaded = load(context.sources.load(path), {}, context);
//     Outcome outcome = run(loaded.translation, std::move(loaded.contents), {}, context);
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/language/solving/engine.hpp"
#include "engine/language/solving/strategy.hpp"
#include "gamma/translation/translation.hpp"
#include "theories/reactions/schedules/compiled.hpp"
#include "theories/reactions/stochastic/short_cuts.hpp"
#include "theories/reactions/store/short_cuts.hpp"

namespace retort::gamma {

enum class Schedule { automatic, fair, random, maximal, stochastic };
/// In the order of the enumeration.
constexpr std::array<std::string_view, 5> schedule_names = {"auto", "fair", "random", "maximal",
                                                            "stochastic"};

struct Snapshot {
  std::uint64_t steps;
  double seconds;
  std::uint64_t size;                    ///< Of the multiset.
  std::span<const std::uint64_t> fired;  ///< So far, for each reaction.
};

/// For the stochastic schedule. Times are those of the model.
struct Sampling {
  std::optional<double> until;
  std::uint64_t runs = 1;
  /// The time between two samples of the watched counts. With 0, the run chooses one that gives some hundred.
  std::optional<double> every;
};

/// The most numbers in a series: its samples times the watched counts.
constexpr std::uint64_t most_sampled_counts = 10'000'000;

struct RunOptions {
  Engine engine = Engine::automatic;
  /// Only for `Engine::automatic`. `automatic` is the compiled engine, or `fair` if a strategy is given or
  /// the stage cannot be compiled. If any reaction has a rate, it is `stochastic`.
  Schedule schedule = Schedule::automatic;
  Sampling sampling;
  const MutationStrategy* strategy = nullptr;
  bool all = false;  ///< Find every stable multiset that can be reached; the schedule then means nothing.
  bool portable = false;  ///< The compiled engine generates no machine code.
  bool explain = false;   ///< Fill in each report's `plan`.

  /// These two serve `Engine::automatic` without `all`. The observer is called at the start, at the end, and
  /// between them ever more rarely: some hundred times for each doubling of the steps.
  /// A stochastic run has no observer, and a trace only if there is one run.
  /// Reactions are numbered as in `Translation::reactions`. Pass elements through `Translation::show`.
  std::function<void(const Firing&)> trace;
  std::function<void(const Snapshot&)> observer;

  /// Told once of each reaction that spends seconds on elements that do not react, with its tries so far.
  std::function<void(std::size_t reaction, std::uint64_t tried)> on_long_scan;

  // For tests.
  CompiledSwitches compiled_switches;
  StoreSwitches store_switches;
  StochasticSwitches stochastic_switches;
};

/// The watched counts over some stochastic runs.
struct Statistics {
  struct Estimate {
    double mean = 0;
    double deviation = 0;  ///< The sample's; 0 for one run.
  };

  std::vector<std::string> names;
  /// Those that ended. If a limit came before any did, the rest describes the first as far as it came.
  std::uint64_t runs = 0;
  std::uint64_t stable_runs = 0;  ///< The others reached `until`.
  Estimate end_time;
  std::vector<Estimate> at_end;  ///< By name.
  std::vector<double> times;     ///< Of the samples.
  std::vector<Estimate> series;  ///< By time, and then by name.
};

struct Outcome {
  /// If not, the budget says which limit came first.
  bool finished = false;
  /// In the user's terms. With `all`, the stable multisets found, in sorted order. Without, one multiset: the
  /// stable one, or what there was at the limit. Several stochastic runs give that of the first.
  std::vector<Contents> multisets;

  /// "compiled", "store", "compiled and store", "stochastic", or the name of the general engine.
  std::string_view engine;
  std::vector<ReactionReport> reactions;  ///< Empty for a general engine.
  MutationCounters counters;
  std::optional<std::uint64_t> rounds;   ///< Under `maximal`.
  std::optional<std::uint64_t> states;   ///< With `all`.
  std::optional<Statistics> statistics;  ///< Under `stochastic`.
};

/// Whether `run` would follow the rates.
bool is_stochastic(const Translation& translation, const RunOptions& options);

/// A reaction that fails throws a runtime `Error`, which names it and the elements that it met.
Outcome run(const Translation& translation, Contents contents, const RunOptions& options, Context& context);

}  // namespace retort::gamma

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
#include "theories/reactions/store/short_cuts.hpp"

namespace retort::gamma {

enum class Schedule { automatic, fair, random, maximal };
/// In the order of the enumeration.
constexpr std::array<std::string_view, 4> schedule_names = {"auto", "fair", "random", "maximal"};

struct Snapshot {
  std::uint64_t steps;
  double seconds;
  std::uint64_t size;                    ///< Of the multiset.
  std::span<const std::uint64_t> fired;  ///< So far, for each reaction.
};

struct RunOptions {
  Engine engine = Engine::automatic;
  /// Only for `Engine::automatic`. `automatic` is the compiled engine, or `fair` if a strategy is given or
  /// the stage cannot be compiled.
  Schedule schedule = Schedule::automatic;
  const MutationStrategy* strategy = nullptr;
  bool all = false;  ///< Find every stable multiset that can be reached; the schedule then means nothing.
  bool portable = false;  ///< The compiled engine generates no machine code.
  bool explain = false;   ///< Fill in each report's `plan`.

  /// These two serve `Engine::automatic` without `all`. The observer is called at the start, at the end, and
  /// between them ever more rarely: some hundred times for each doubling of the steps.
  /// Reactions are numbered as in `Translation::reactions`. Pass elements through `Translation::show`.
  std::function<void(const Firing&)> trace;
  std::function<void(const Snapshot&)> observer;

  /// Told once of each reaction that spends seconds on elements that do not react, with its tries so far.
  std::function<void(std::size_t reaction, std::uint64_t tried)> on_long_scan;

  // For tests.
  CompiledSwitches compiled_switches;
  StoreSwitches store_switches;
};

struct Outcome {
  /// If not, the budget says which limit came first.
  bool finished = false;
  /// In the user's terms. With `all`, the stable multisets found, in sorted order. Without, one multiset: the
  /// stable one, or what there was at the limit.
  std::vector<Contents> multisets;

  /// "compiled", "store", "compiled and store", or the name of the general engine.
  std::string_view engine;
  std::vector<ReactionReport> reactions;  ///< Empty for a general engine.
  MutationCounters counters;
  std::optional<std::uint64_t> rounds;  ///< Under `maximal`.
  std::optional<std::uint64_t> states;  ///< With `all`.
};

/// A reaction that fails throws a runtime `Error`, which names it and the elements that it met.
Outcome run(const Translation& translation, Contents contents, const RunOptions& options, Context& context);

}  // namespace retort::gamma

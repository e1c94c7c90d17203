// What the compiled engine is asked, and what it answers. The way in is schedules/compiled.hpp.
#pragma once

#include <functional>
#include <optional>

#include "theories/reactions/compiler/short_cuts.hpp"
#include "theories/reactions/reaction.hpp"
#include "theories/reactions/report.hpp"

namespace retort {

class Collections;

struct CompiledOptions {
  bool portable = false;  ///< Interpret the loops, and generate no machine code.
  bool explain = false;   ///< Fill in each report's `plan`.
  /// Writes a pattern or expression of a reaction for `plan`; the default is `print`.
  std::function<std::string(const Reaction&, Term)> describe;
  CompiledSwitches switches;  ///< For tests.
  Monitor monitor;
  Collections* collections = nullptr;  ///< Set by `HeldStage`: what the handles in elements name.
};

struct CompiledRun {
  bool stable = false;  ///< If not, and nothing failed, the budget says which limit came first.
  std::optional<ReactionFailure> failure;
  bool is_own_failure = false;  ///< That is known not to come from a test made out of turn.
  /// It has met a `let` with several values, or a priority past 63 bits. The counted store can go on from
  /// here.
  bool needs_store = false;
  std::vector<ReactionReport> reactions;
  std::size_t instructions = 0;       ///< If stable: the size of the routines that were needed.
  std::uint64_t collection_work = 0;  ///< `Collections::work`, if fields were held.
};

}  // namespace retort

// Runs one stage of a GAMMA program as compiled loops over columns. This is the schedule `auto`.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/limits/context.hpp"
#include "gamma/compiled/short_cuts.hpp"
#include "theories/multiset/contents/contents.hpp"
#include "theories/multiset/reactions/reaction.hpp"

namespace retort {

struct CompiledOptions {
  bool portable = false;  ///< Interpret the loops, and generate no machine code.
  bool explain = false;   ///< Fill in each report's `plan`.
  /// Writes a pattern or expression of a reaction for `plan`; the default is `print`.
  std::function<std::string(const Reaction&, Term)> describe;
  CompiledSwitches switches;  ///< For tests.
};

struct ReactionReport {
  std::uint64_t tried = 0;  ///< Rows offered to its patterns.
  std::uint64_t fired = 0;
  double seconds = 0;
  std::vector<std::string> plan;  ///< Lines that give the join order and the indexes.
  bool tries_every_pair = false;  ///< No index narrows the search for some partner.
};

/// A condition or product failed, as on a division by zero.
struct ReactionFailure {
  std::size_t reaction;
  std::vector<Term> elements;  ///< Those that filled `taken`, then `kept`.
  Error cause;
};

struct CompiledRun {
  bool stable = false;  ///< If not, and nothing failed, the budget says which limit came first.
  std::optional<ReactionFailure> failure;
  std::vector<ReactionReport> reactions;
  std::size_t instructions = 0;  ///< If stable: the size of the routines that were needed.
};

/// Whether `run_compiled` takes the stage. It leaves to the counted store what columns cannot hold: patterns
/// that match modulo axioms, elements with very many copies, and reactions of unusual size.
bool can_compile(std::span<const Reaction> reactions, const Contents& contents);

/// Fires the reactions until none applies or the budget stops, and leaves what there is in `contents`.
/// Each firing is one step of the budget.
CompiledRun run_compiled(const Program& program, std::span<const Reaction> reactions, Contents& contents,
                         Context& context, const CompiledOptions& options = {});

}  // namespace retort

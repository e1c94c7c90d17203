// The schedule `auto`: runs a set of reactions as compiled loops over columns. docs/compiled-reactions.md
// follows them through the compiler.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "engine/base/context.hpp"
#include "engine/tables/contents.hpp"
#include "theories/reactions/compiler/options.hpp"
#include "theories/reactions/reaction.hpp"

namespace retort {

/// Whether `run_compiled` takes the stage. It leaves to the counted store what columns cannot hold: patterns
/// that match modulo axioms, and reactions of unusual size.
bool can_compile(std::span<const Reaction> reactions);
/// The same, but it also takes patterns that pick from a collection with no search. See
/// collections/picks.hpp.
bool can_compile(const Program& program, std::span<const Reaction> reactions);

/// Fires the reactions until none applies or the budget stops, and leaves what there is in `contents`.
/// Each firing is one step of the budget.
CompiledRun run_compiled(const Program& program, std::span<const Reaction> reactions, Contents& contents,
                         Context& context, const CompiledOptions& options = {});

namespace compiled {
class Engine;
}
class HeldStage;

/// A stage that may run many times, as in a loop. It keeps its plan and its code for as long as they suit.
class StageEngine {
 public:
  StageEngine(const Program& program, std::span<const Reaction> reactions, Context& context,
              CompiledOptions options);
  ~StageEngine();

  /// As `run_compiled`.
  CompiledRun run(Contents& contents, bool will_rerun);

 private:
  CompiledRun run_once(Contents& contents, bool will_rerun);
  CompiledRun run_engine(Contents& contents, bool will_rerun);

  const Program& program_;
  std::span<const Reaction> reactions_;
  Context& context_;
  CompiledOptions options_;
  std::vector<Reaction> without_picks_;
  std::unique_ptr<HeldStage> held_;  // Null unless elements hold handles.
  std::unique_ptr<compiled::Engine> engine_;
};

}  // namespace retort

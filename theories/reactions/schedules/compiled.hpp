// The schedule `auto`: runs a set of reactions as compiled loops over columns. docs/compiled-reactions.md
// follows them through the compiler.
#pragma once

#include <cstdint>
#include <span>

#include "engine/base/context.hpp"
#include "engine/tables/contents.hpp"
#include "theories/reactions/compiler/options.hpp"
#include "theories/reactions/reaction.hpp"

namespace retort {

/// Whether `run_compiled` takes the stage. It leaves to the counted store what columns cannot hold: patterns
/// that match modulo axioms, elements with very many copies, and reactions of unusual size.
bool can_compile(std::span<const Reaction> reactions, const Contents& contents);

/// Fires the reactions until none applies or the budget stops, and leaves what there is in `contents`.
/// Each firing is one step of the budget.
CompiledRun run_compiled(const Program& program, std::span<const Reaction> reactions, Contents& contents,
                         Context& context, const CompiledOptions& options = {});

}  // namespace retort

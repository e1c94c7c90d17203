// Solves goals on the narrowing machine.
#pragma once

#include <array>
#include <string_view>

#include "engine/base/context.hpp"
#include "engine/language/solving/answer.hpp"
#include "engine/narrowing/bytecode/delegate.hpp"
#include "engine/narrowing/bytecode/short_cuts.hpp"
#include "engine/narrowing/machine/tracing.hpp"

namespace retort {

enum class Search {
  fair,  ///< Mostly depth first, yet every alternative gets its turn.
  dfs,
  bfs,  ///< By the number of choices made.
};
/// In the order of the enumeration.
constexpr std::array<std::string_view, 3> search_names = {"fair", "dfs", "bfs"};

struct NarrowingOptions {
  const MutationStrategy& strategy;
  Search search = Search::fair;
  /// If set, gets each rule as it is applied, and each answer. One thread does the work.
  MachineTrace trace;
  MachineSwitches short_cuts;
  bytecode::Delegate* delegate = nullptr;  ///< If set, may take calls off the machine.
  /// If set, is called once if the search keeps finding answers that it has found before.
  std::function<void()> on_repeats;
  /// If set, is called when the sink has had the answers of a round, and the next may be long in coming.
  std::function<void()> after_answers;
};

/// Reclaims the terms that it drops, if the caller is the one `TermStoreUser` of the program's terms.
SolveResult solve_by_narrowing(const Program& program, const Goal& goal, const NarrowingOptions& options,
                               Context& context, const AnswerSink& sink);

}  // namespace retort

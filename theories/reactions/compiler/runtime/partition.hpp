// Data parallelism by GAMMA's locality principle (Banâtre and Le Métayer, 1993). A part of a multiset may
// react on its own, if no reaction asks what else there is. Where no element needs a
// particular partner, each thread therefore takes a part, and runs a whole engine on it. If some reaction
// meets several elements, stable parts may still react together, so one more engine runs on them all.
#pragma once

#include "theories/reactions/compiler/runtime/engine.hpp"

namespace retort::compiled {

bool is_worth_partitioning(const Job& job, const Contents& contents, const Workers& workers);

/// As `Engine::run`.
CompiledRun run_partitioned(const Job& job, Contents& contents, Workers& workers);

}  // namespace retort::compiled

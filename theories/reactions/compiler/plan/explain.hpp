// A plan in words, for --explain.
#pragma once

#include <span>

#include "theories/reactions/compiler/options.hpp"
#include "theories/reactions/compiler/plan/plan.hpp"

namespace retort::compiled {

using Describe = std::function<std::string(const Reaction&, Term)>;

/// Fills in `plan` and `tries_every_pair` of each reaction's report.
void explain(const Plan& plan, const Describe& describe, std::span<ReactionReport> reports);

/// The same for the joins of a stage that runs as Datalog, whose storage has not been chosen.
void explain_datalog(const Plan& plan, std::span<const Join> joins, const Describe& describe,
                     std::span<ReactionReport> reports);

}  // namespace retort::compiled

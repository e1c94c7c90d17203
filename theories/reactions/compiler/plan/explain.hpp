// A plan in words, for --explain.
#pragma once

#include <span>

#include "theories/reactions/compiler/options.hpp"
#include "theories/reactions/compiler/plan/plan.hpp"

namespace retort::compiled {

using Describe = std::function<std::string(const Reaction&, Term)>;

/// Fills in `plan` and `tries_every_pair` of each reaction's report.
void explain(const Plan& plan, std::span<const Reaction> reactions, const Describe& describe,
             std::span<ReactionReport> reports);

}  // namespace retort::compiled

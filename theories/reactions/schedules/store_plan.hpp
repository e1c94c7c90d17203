// `--explain` for the counted store, whose joins have no fixed order.
#pragma once

#include <functional>
#include <string>

#include "engine/language/solving/strategy.hpp"
#include "theories/reactions/report.hpp"

namespace retort {

/// Fills in `plan` and `tries_every_pair`.
void explain_on_store(const Program& program, const Reaction& reaction, const MutationStrategy& strategy,
                      const std::function<std::string(Term)>& describe, ReactionReport& report);

}  // namespace retort

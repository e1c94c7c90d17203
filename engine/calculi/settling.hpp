// Equations that the normal forms of their sides decide.
#pragma once

#include "engine/calculi/step.hpp"

namespace retort::calculi {

enum class Verdict { open, holds, fails };

/// `holds` only where Settle can be spelled out.
Verdict verdict_on(const Statement& statement, const Roles& roles, const Setting& setting);

}  // namespace retort::calculi

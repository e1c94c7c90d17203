// Chooses the indexes that serve a plan's joins, for all of them together.
#pragma once

#include "theories/reactions/compiler/plan/plan.hpp"

namespace retort::compiled {

/// Sets each level's `access`, and each relation's `order`, `computed`, `hash_keys` and `loses_rows`.
void choose_storage(const Program& program, Store& store, Plan& plan);

}  // namespace retort::compiled

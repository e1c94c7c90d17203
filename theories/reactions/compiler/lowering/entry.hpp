// How rows come into the indexes: their computed columns, and the entry of an eager relation's new rows.
#pragma once

#include "theories/reactions/compiler/lowering/kernel.hpp"

namespace retort::compiled {

/// Fills in a waiting row's computed columns. It never fails, since it may run in the middle of a firing:
/// where an expression does, it sets `Ports::key_failed`.
void compute_columns(const Stage& stage, Builder& code, std::size_t relation, Operand row);

/// Settles the waiting rows of an eager relation, up to its `entry_end`, and marks them as dirty. In a
/// counted one a row joins its twin, if it has one. It fails only where a count becomes too large.
void lower_entry(const Stage& stage, std::size_t relation, Routine& routine);

/// A service that throws the error for that.
Service count_failure();

}  // namespace retort::compiled

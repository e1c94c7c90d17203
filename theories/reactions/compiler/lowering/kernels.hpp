// The routines that the scheduler runs. Each takes its task from the ports.
#pragma once

#include "theories/reactions/compiler/lowering/kernel.hpp"

namespace retort::compiled {

/// Lets a streamed relation's waiting rows drive its joins, one row after another, and settles those that
/// stay. Ends at the row `end`, or when `tried` has reached `pause`. If `hinted`, `notes` has the hints for
/// each row.
void lower_admission(const Stage& stage, std::size_t relation, bool hinted, Routine& routine);

/// Changes nothing, but writes to `notes` a hint for each join of each waiting row from `begin` up to `end`.
void lower_hinting(const Stage& stage, std::size_t relation, Routine& routine);

/// Lets an eager relation's dirty rows drive its joins, newest first, while they are few and `tried` is below
/// `pause`. Vacancies are taken however many they are, and are then removed.
void lower_pursuit(const Stage& stage, std::size_t relation, Routine& routine);

/// Lets the settled rows in `list`, from `begin` up to `end`, drive the join. A recording fails past
/// `notes_end`.
void lower_visit(const Stage& stage, const Join& join, Purpose purpose, Routine& routine);

/// Fires the recorded combinations from `notes` up to `notes_end`, where they still apply.
void lower_replay(const Stage& stage, const Join& join, Routine& routine);

}  // namespace retort::compiled

// The schedule `maximal` for reactions that read more than the elements that they hold. An absence or a
// priority must see all that earlier firings of the round have made. So the firings happen one by one on the
// whole multiset, and a gate keeps them off what the round has used or made. A round ends when all that could
// fire next is held back.
#pragma once

#include "theories/reactions/schedules/stage_run.hpp"

namespace retort {

void run_in_serial_rounds(StageRun& run);

}  // namespace retort

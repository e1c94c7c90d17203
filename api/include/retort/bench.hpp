// `retort bench` as a call, so that strategies of one's own run beside the built-in ones.
#pragma once

#include "bench/study/study.hpp"
#include "retort.hpp"

namespace retort::api {

/// The grid's `mutations` may name those of `Options::strategies`. The limits are each run's, and `seconds`
/// is 10 unless it is given. The options' `mutation` and `threads` give way to the grid's.
///
/// Each cell runs in a fork of this process, whose memory counts towards the cell's. So call this before
/// loading large data, and while no other thread is in a call of Retort.
measuring::Study bench(const measuring::Grid& grid, const Options& options = {});

}  // namespace retort::api

// Measures one cell: its warm-up and its repeats, in a process of its own.
#pragma once

#include "bench/study/trials/conditions.hpp"

namespace retort::measuring {

/// Loads the job and runs nothing. Throws its errors, and passes its warnings on.
void check_job(const Job& job, const Grid& grid, const Conditions& conditions);

/// Of the timing, it fills in only the samples. Throws nothing but `Stopped`, if the study is interrupted.
Measurement measure(const Cell& cell, const Grid& grid, const Conditions& conditions);

}  // namespace retort::measuring

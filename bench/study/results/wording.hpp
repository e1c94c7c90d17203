// The names and short phrases in which a study is told.
#pragma once

#include <string>

#include "bench/study/study.hpp"

namespace retort::measuring {

/// As the enumerators are spelled.
const char* describe(Kind kind);
const char* describe(Status status);

/// "primes.yaml, n=100".
std::string describe(const Job& job);
/// Without the job: "swap (narrowing, 2 threads)".
std::string describe(const Cell& cell);
/// "n^2.01" or "3.10^n".
std::string describe(const Fit& fit, const std::string& parameter);

}  // namespace retort::measuring

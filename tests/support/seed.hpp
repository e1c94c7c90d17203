// The seeds of the random tests. They are fixed, so that a run can be repeated.
#pragma once

#include <cstdint>
#include <cstdlib>

namespace retort::test {

inline std::uint64_t from_environment(const char* name, std::uint64_t otherwise) {
  const char* value = std::getenv(name);
  return value != nullptr ? std::strtoull(value, nullptr, 10) : otherwise;
}

constexpr std::uint64_t usual_seed = 1;

/// `RETORT_SEED` in the environment picks other cases.
inline std::uint64_t chosen_seed() {
  return from_environment("RETORT_SEED", usual_seed);
}

}  // namespace retort::test

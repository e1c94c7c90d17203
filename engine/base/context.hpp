// What one job shares among its phases. There are no globals: this is passed instead.
#pragma once

#include <cstdint>

#include "engine/base/limits/budget.hpp"
#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/source.hpp"
#include "engine/base/threads/workers.hpp"

namespace retort {

struct Context {
  explicit Context(const Limits& limits = {}, std::size_t threads = 0, std::uint64_t random_seed = 0)
      : budget(limits), workers(threads), seed(random_seed) {}

  Budget budget;
  Workers workers;
  Diagnostics diagnostics;
  Sources sources{budget, diagnostics};
  std::uint64_t seed;
};

}  // namespace retort

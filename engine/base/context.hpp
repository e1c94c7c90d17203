// What one job shares among its phases. There are no globals: this is passed instead.
#pragma once

#include <cstdint>

#include "engine/base/limits/polling.hpp"
#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/source.hpp"
#include "engine/base/threads/workers.hpp"

namespace retort {

struct Context {
  explicit Context(const Limits& limits = {}, std::size_t threads = 0, std::uint64_t random_seed = 0)
      : budget(limits), workers(threads), seed(random_seed) {}

  /// Runs one step of reading, so that one run reports many errors: an input error in it is recorded, and not
  /// thrown.
  /// Returns whether the step passed. All readers go through here, so it also polls.
  template <typename Step>
  bool attempt(const Step& step) {
    budget.check();
    try {
      step();
      return true;
    } catch (const Error& error) {
      if (error.kind() != Error::Kind::input) throw;
      diagnostics.absorb(error);
      return false;
    }
  }

  Budget budget;
  Workers workers;
  Diagnostics diagnostics;
  Sources sources{budget, diagnostics};
  std::uint64_t seed;
};

}  // namespace retort

// Runs work in a child process, whose peak memory is its own and whose failure harms nothing else. The child
// is a fork and starts no other program, so it has the strategies that the caller has registered.
#pragma once

#include <functional>
#include <string>

#include "engine/base/limits/budget.hpp"

namespace retort::measuring {

/// While it lives in the child, the parent ends a child that goes well past the limits. That takes work that
/// never asks its budget, such as a strategy with an endless loop.
class Watch {
 public:
  explicit Watch(int channel);
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;
  ~Watch();

 private:
  int channel_;
};

struct ChildOutcome {
  StopReason killed_for = StopReason::none;
  std::string crash;  ///< How the child died, if it did so by itself and gave no reply.
  std::string reply;
};

/// `work` gets the channel for its watches, and returns the reply. Throws `Stopped` if `interruption` stops.
ChildOutcome run_in_child(const std::function<std::string(int channel)>& work, const Limits& limits,
                          const Budget& interruption);

}  // namespace retort::measuring

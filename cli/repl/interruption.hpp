// What stops one piece of work and leaves the prompt: Ctrl-C, and the time limit.
#pragma once

#include <optional>
#include <thread>

#include "cli/shell/terminal.hpp"

namespace retort::cli {

/// While it lives, Ctrl-C stops this budget. A request to terminate still ends the process.
class Interruption {
 public:
  explicit Interruption(Budget& budget);

 private:
  InterruptGuard guard_;
};

/// Stops the budget if it lives that long. A budget's own clock would also count the time at the prompt.
class Deadline {
 public:
  Deadline(Budget& budget, std::optional<double> seconds);

 private:
  std::jthread timer_;
};

}  // namespace retort::cli

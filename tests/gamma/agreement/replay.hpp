// Checks the runs of a program that has too many states to list, by following each with the reference.
#pragma once

#include "tests/gamma/agreement/subject.hpp"

namespace retort::gamma::reference {

/// Each check throws `Mismatch`. It remembers what it has approved, since most ways differ little.
class Replay {
 public:
  explicit Replay(Subject& subject);

  /// Each firing is allowed, each round is maximal, and the end is stable.
  void check_trace(const Way& way);
  /// A trace turns short cuts off. So this stops untraced runs after each of the first steps.
  void check_first_steps(const Way& way, std::uint64_t steps);
  /// An untraced run ends in a stable multiset, which is the reference's if there can be only one. Returns
  /// its tries.
  std::uint64_t check_end(const Way& way);

 private:
  Subject& subject_;
  const State start_;
  const SampleRun sample_;
  std::set<Multiset> stable_;
};

}  // namespace retort::gamma::reference

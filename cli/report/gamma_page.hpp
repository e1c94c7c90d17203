// The page of `retort gamma`: the multiset's size and each reaction's firings over time, and the result. For
// stochastic runs, the watched counts over time.
#pragma once

#include <vector>

#include "cli/report/page.hpp"
#include "gamma/run.hpp"

namespace retort::cli {

/// How stochastic runs of so many steps have ended, for the page and for the terminal.
std::string describe_runs(const gamma::Outcome& outcome, std::uint64_t steps);

/// Does nothing if no page is wanted.
class GammaPage {
 public:
  /// Has the run report its history here.
  GammaPage(Invocation& invocation, gamma::RunOptions& options);

  void write(const gamma::Translation& translation, const gamma::Outcome& outcome);

 private:
  struct Moment {
    std::uint64_t steps;
    double seconds;
    std::uint64_t size;
    std::vector<std::uint64_t> fired;
  };

  Json history(const gamma::Translation& translation);
  Json watched_counts(const gamma::Statistics& statistics);
  Json results(const gamma::Translation& translation, const gamma::Outcome& outcome);

  const Invocation& invocation_;
  Page page_;
  std::vector<Moment> moments_;
};

}  // namespace retort::cli

// The page of `retort gamma`: the multiset's size and each reaction's firings over time, and the result.
#pragma once

#include <vector>

#include "cli/report/page.hpp"
#include "gamma/run.hpp"

namespace retort::cli {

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
  Json results(const gamma::Translation& translation, const gamma::Outcome& outcome);

  const Invocation& invocation_;
  Page page_;
  std::vector<Moment> moments_;
};

}  // namespace retort::cli

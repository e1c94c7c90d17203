#include "theories/axioms/balances.hpp"

#include <algorithm>
#include <functional>
#include <map>

namespace retort {

// Each round adds 1 to some unknown whose sign is against the sum so far. Every minimal solution can be
// reached in that way, and the smaller ones are reached first, so whatever covers a known one can be dropped.
std::vector<Balance> minimal_balances(std::span<const std::int64_t> coefficients, Poller poller) {
  std::vector<Balance> found;
  const auto covers_one = [&](const Balance& values) {
    poller.poll(1 + found.size());
    return std::ranges::any_of(
        found, [&](const Balance& known) { return std::ranges::equal(known, values, std::less_equal()); });
  };
  for (std::map<Balance, std::int64_t> sums{{Balance(coefficients.size()), 0}}; !sums.empty();) {
    std::map<Balance, std::int64_t> next;
    for (const auto& [values, sum] : sums) {
      for (std::size_t i = 0; i < coefficients.size(); ++i) {
        if ((coefficients[i] > 0) == (sum > 0)) continue;
        Balance raised = values;
        ++raised[i];
        if (covers_one(raised)) continue;
        if (sum + coefficients[i] == 0) {
          found.push_back(std::move(raised));
        } else {
          next.emplace(std::move(raised), sum + coefficients[i]);
        }
      }
    }
    sums = std::move(next);
  }
  return found;
}

}  // namespace retort

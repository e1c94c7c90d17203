// The counts that a stochastic run follows.
//
// Elements that fit the same watches are one *group*, and a process keeps a tally for each group. So a firing
// costs the same however many watches there are, and a sample however many species.
#pragma once

#include <deque>
#include <map>
#include <span>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "gamma/selection.hpp"
#include "gamma/translation/translation.hpp"
#include "theories/reactions/stochastic/network.hpp"

namespace retort::gamma {

/// Those of the key `watch`. Without it, each constructor that can head an element, or if there is none, the
/// size of the multiset.
struct WatchList {
  WatchList(const Translation& translation, std::span<const Counted> first_elements);

  std::vector<std::string> names;
  absl::flat_hash_map<std::uint32_t, std::size_t> by_constructor;  ///< Empty with the key.
};

/// For one thread.
class Watches {
 public:
  Watches(const Translation& translation, const WatchList& list, Budget& budget);

  std::uint32_t group_of(Term element);
  /// Sets a count for each name.
  void count(std::span<const Tally> tallies, std::span<long double> counts) const;

 private:
  const Translation& translation_;
  const WatchList& list_;
  std::deque<Selection> selections_;
  std::vector<std::vector<std::size_t>> groups_;  // The watches of each.
  std::map<std::vector<std::size_t>, std::uint32_t> numbers_;
  std::vector<std::size_t> fitting_;
};

}  // namespace retort::gamma

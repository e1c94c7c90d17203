// How much of a result is still printed when a time limit, the memory limit or Ctrl-C has ended the run.
#pragma once

#include <cstdint>

#include "engine/tables/contents.hpp"

namespace retort::gamma {

/// The unit is the time to sort and print one small integer. No clock is read, so the same multiset is always
/// cut at the same place.
class Allowance {
 public:
  /// Where counts are printed, all the copies of a counted element cost as much as one.
  explicit Allowance(bool prints_counts = false) : prints_counts_(prints_counts) {}

  /// As many of the elements as are still allowed.
  Contents take(Contents contents);
  bool is_spent() const { return left_ == 0; }

 private:
  std::uint64_t effort_of(Term value) const;
  std::uint64_t grant(std::uint64_t wanted, std::uint64_t effort_of_one);
  void shorten(std::vector<Counted>& counted);
  void shorten(Table& table, std::uint64_t effort_of_row);

  bool prints_counts_;
  std::uint64_t left_ = 1'000'000;
};

}  // namespace retort::gamma

// Shows that a test's cases make the short cuts of an engine fire.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <initializer_list>

#include <gtest/gtest.h>

#include "engine/base/limits/switches.hpp"
#include "tests/support/seed.hpp"

namespace retort::test {

/// A short cut has fired if switching it off, and nothing else, has changed the work that some case took.
template <typename ShortCut>
class FiredShortCuts {
 public:
  template <typename Work>
  void compare(Switches<ShortCut> one, const Work& its_work, Switches<ShortCut> other,
               const Work& other_work) {
    const std::uint64_t difference = one.off_bits() ^ other.off_bits();
    if (std::has_single_bit(difference) && its_work != other_work) fired_ |= difference;
  }

  /// Only of the usual cases: under another seed, a rare short cut need not fire.
  void expect(std::initializer_list<ShortCut> short_cuts) const {
    if (chosen_seed() != usual_seed) return;
    for (const ShortCut short_cut : short_cuts)
      EXPECT_NE(fired_ & Switches<ShortCut>().without(short_cut).off_bits(), 0U)
          << "short cut " << static_cast<int>(short_cut) << " never fired";
  }

  /// From `first` to `last`, leaving out `others`.
  void expect_range(ShortCut first, ShortCut last, std::initializer_list<ShortCut> others = {}) const {
    for (int i = static_cast<int>(first); i <= static_cast<int>(last); ++i)
      if (std::ranges::count(others, static_cast<ShortCut>(i)) == 0) expect({static_cast<ShortCut>(i)});
  }

 private:
  std::uint64_t fired_ = 0;
};

}  // namespace retort::test

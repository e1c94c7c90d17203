// Weights from which one is drawn in proportion, in logarithmic time: a binary tree of partial sums.
//
// A sum is always made afresh from its two children, and never corrected by a difference. So it depends only
// on the present weights, and no rounding error stays behind when a huge weight goes.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>

#include "engine/base/containers/buffer.hpp"

namespace retort {

class SumTree {
 public:
  double total() const { return sums_[1]; }
  double operator[](std::size_t place) const { return sums_[leaves_ + place]; }

  /// New places have the weight 0.
  void make_room(std::size_t places) {
    while (leaves_ < places) {
      Buffer<double> larger(4 * leaves_, 0.0);
      // The old tree becomes the left half of the new one.
      for (std::size_t width = 1; width <= leaves_; width *= 2)
        std::copy_n(&sums_[width], width, &larger[2 * width]);
      larger[1] = total();
      sums_ = std::move(larger);
      leaves_ *= 2;
    }
  }

  void set(std::size_t place, double weight) {
    assert(place < leaves_ && weight >= 0);
    double* const sums = sums_.data();
    std::size_t node = leaves_ + place;
    for (sums[node] = weight; node > 1; sums[node /= 2] = weight) weight += sums[node ^ 1];
  }

  /// The place at which the running sum passes that share of the total. However the sums were rounded, its
  /// weight is positive.
  std::size_t find(double share) const {
    assert(total() > 0);
    const double* const sums = sums_.data();
    double target = share * total();
    std::size_t node = 1;
    // The choices cannot be predicted, so they are computed, while the nodes three levels down are fetched.
    while (node < leaves_) {
      node *= 2;
      __builtin_prefetch(sums + std::min(8 * node, 2 * leaves_));
      const double left = sums[node];
      const std::size_t goes_right =
          static_cast<std::size_t>(target >= left) & (sums[node + 1] > 0 ? 1U : 0U);
      target -= std::bit_cast<double>(std::bit_cast<std::uint64_t>(left) & -goes_right);
      node += goes_right;
    }
    return node - leaves_;
  }

 private:
  std::size_t leaves_ = 1;
  Buffer<double> sums_ = Buffer<double>(2, 0.0);  // The children of node `i` are `2i` and `2i + 1`.
};

}  // namespace retort

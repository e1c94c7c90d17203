// Weights from which one is drawn in proportion, in logarithmic time: a binary tree of partial sums.
//
// A sum is always made afresh from its two children, and never corrected by a difference. So it depends only
// on the present weights, and no rounding error stays behind when a huge weight goes.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <vector>

namespace retort {

class SumTree {
 public:
  double total() const { return sums_[1]; }
  double operator[](std::size_t place) const { return sums_[leaves_ + place]; }

  /// New places have the weight 0.
  void make_room(std::size_t places) {
    while (leaves_ < places) {
      std::vector<double> larger(4 * leaves_);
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
    while (node < leaves_) {
      node *= 2;
      if (target >= sums[node] && sums[node + 1] > 0) target -= sums[node++];
    }
    return node - leaves_;
  }

 private:
  std::size_t leaves_ = 1;
  std::vector<double> sums_ = std::vector<double>(2);  // The children of node `i` are `2i` and `2i + 1`.
};

}  // namespace retort

// How often a step must be repeated to make a comparison true: the gap in the state, over what one step
// gains.
#pragma once

#include <cmath>

#include "planner/heuristics/relaxed_dynamics.hpp"

namespace retort::planner {

/// Scratch space for one relaxed plan.
class Repetitions {
 public:
  Repetitions(const Encoding& encoding, const RelaxedDynamics& dynamics)
      : encoding_(encoding), dynamics_(dynamics), directions_(dynamics.directions()) {}

  void enter(const Word* state) {
    state_ = state;
    ++mark_;
  }

  /// Calls `offer(comparison, times)` for each comparison in the push's direction that `is_open`. It passes
  /// over a push that comes dearer than an earlier one, and gains no more for its weight.
  template <typename IsOpen, typename Offer>
  void offer_all(const RelaxedDynamics::Push& push, double hadd, double weight, const IsOpen& is_open,
                 const Offer& offer) {
    const std::span<const RelaxedDynamics::Comparison> comparisons = dynamics_.comparisons(push.direction);
    Seen& seen = directions_[push.direction];
    if (std::exchange(seen.mark, mark_) != mark_) {
      seen.has_open = std::ranges::any_of(comparisons, is_open, &RelaxedDynamics::Comparison::proposition);
      seen.progress = seen.has_open ? dynamics_.progress(push.direction, state_).approximate() : 0;
      seen.best_yield = -1;
    }
    if (!seen.has_open) return;
    const double rate = push.rate > 0 ? push.rate : rate_here(push, seen.progress);
    const double yield = rate / weight;
    if (yield <= seen.best_yield && hadd >= seen.its_hadd) return;
    if (yield > seen.best_yield) std::tie(seen.best_yield, seen.its_hadd) = std::pair(yield, hadd);
    for (const RelaxedDynamics::Comparison& each : comparisons)
      if (is_open(each.proposition))
        offer(each.proposition, times(each.bound.approximate() - seen.progress, rate, each.is_strict));
  }

 private:
  struct Seen {
    std::uint64_t mark = 0;
    bool has_open = false;
    double progress = 0;
    double best_yield = 0;
    double its_hadd = 0;
  };

  /// A step that gains nothing yet may once others have come first. It is taken to gain a unit then.
  double rate_here(const RelaxedDynamics::Push& push, double progress) {
    after_.assign(state_, state_ + encoding_.words);
    encoding_.dynamics->preview(encoding_.actions[push.owner], state_, after_.data());
    const double gain = dynamics_.progress(push.direction, after_.data()).approximate() - progress;
    return gain > 0 ? gain : 1;
  }

  static double times(double gap, double rate, bool is_strict) {
    constexpr double slack = 1e-9;
    const double steps = is_strict ? std::floor(gap / rate + slack) + 1 : std::ceil(gap / rate - slack);
    return steps > 1 ? std::min<double>(steps, most_states) : 1;  // Also where the form is undefined.
  }

  const Encoding& encoding_;
  const RelaxedDynamics& dynamics_;
  const Word* state_ = nullptr;
  std::uint64_t mark_ = 0;
  std::vector<Seen> directions_;
  std::vector<Word> after_;
};

}  // namespace retort::planner

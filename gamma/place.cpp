#include "gamma/place.hpp"

namespace retort::gamma {

void Place::move_to_stage(const std::function<std::size_t()>& multiset, const Budget& budget) {
  while (!is_end()) {
    budget.check();
    Frame& top = frames_.back();
    if (top.index < top.steps->size()) {
      const Step& step = top.step();
      if (step.stage) return;
      if (step.times == 0U) {
        ++top.index;
      } else {
        frames_.push_back({&step.body, 0, step.times ? 0 : multiset()});
      }
      continue;
    }
    const Frame ended = top;
    frames_.pop_back();
    if (is_end()) return;
    const Step& loop = frames_.back().step();
    const std::uint64_t mark = loop.times ? ended.mark + 1 : multiset();
    if (mark == loop.times.value_or(ended.mark)) {
      ++frames_.back().index;
    } else {
      frames_.push_back({ended.steps, 0, mark});
    }
  }
}

Place Place::next() const {
  Place after = *this;
  ++after.frames_.back().index;
  return after;
}

}  // namespace retort::gamma

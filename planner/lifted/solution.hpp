// A plan in the terms of a problem's program.
#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <vector>

#include <absl/container/inlined_vector.h>

#include "planner/base/quantities.hpp"
#include "planner/lifted/bindings.hpp"

namespace retort::planner {

struct Copies {
  Term fact;
  Count count = 1;

  bool operator==(const Copies&) const = default;
};

/// An action with a value for each of its variables.
struct Firing {
  std::size_t action;
  Bindings bindings;

  bool operator==(const Firing&) const = default;
};

/// A firing, with what the rules made of it.
struct Step {
  using Facts = absl::InlinedVector<Copies, 3>;

  Firing firing;
  Term label;  ///< `Vocabulary::spell` gives the step's text.
  Facts takes;
  Facts gives;
  Cost cost = 0;  ///< For search; see `costs.hpp`.
  Term exact_cost;

  bool operator==(const Step&) const = default;
};

/// A sequence of steps that lie in a pool. Plans that are found together share one, since a million plans
/// may be made of a few dozen different steps.
class Steps {
 public:
  using Pool = std::deque<Step>;

  struct Iterator {
    using value_type = Step;
    using difference_type = std::ptrdiff_t;

    const Step& operator*() const { return **at; }
    Iterator& operator++() {
      ++at;
      return *this;
    }
    Iterator operator++(int) { return {at++}; }
    bool operator==(const Iterator&) const = default;

    const Step* const* at = nullptr;
  };

  Steps() = default;
  Steps(std::shared_ptr<const Pool> pool, std::vector<const Step*> order)
      : pool_(std::move(pool)), order_(std::move(order)) {}
  /// Each of these once.
  explicit Steps(Pool steps) : pool_(std::make_shared<Pool>(std::move(steps))) {
    for (const Step& step : *pool_) order_.push_back(&step);
  }

  std::size_t size() const { return order_.size(); }
  bool empty() const { return order_.empty(); }
  const Step& operator[](std::size_t index) const { return *order_[index]; }
  Iterator begin() const { return {order_.data()}; }
  Iterator end() const { return {order_.data() + order_.size()}; }

 private:
  std::shared_ptr<const Pool> pool_;
  std::vector<const Step*> order_;
};

/// A plan that has been replayed on the rules.
struct Solution {
  Steps steps;
  Cost cost = 0;  ///< For search; `spell_cost` gives the exact one.
};

}  // namespace retort::planner

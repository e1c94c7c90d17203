// The actions of a ground task.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <initializer_list>
#include <vector>

#include "planner/base/quantities.hpp"

namespace retort::planner {

using FactId = std::uint32_t;
using ActionId = std::uint32_t;

/// Some copies of a fact. Where a list names a fact twice, the counts add up.
struct Amount {
  FactId fact;
  Count count = 1;
};

/// The effects happen in the order `takes`, `clears`, `gives`, `sets`. A YAML action has the first four
/// lists. A PDDL action has `needs` (each fact once), `forbids`, `clears` and `sets`.
struct GroundAction {
  std::vector<Amount> needs;    ///< Must be there beside what is taken, and is not used up.
  std::vector<FactId> forbids;  ///< Must be absent before anything is taken.
  std::vector<Amount> takes;
  std::vector<Amount> gives;
  std::vector<FactId> clears;  ///< The count becomes 0.
  std::vector<FactId> sets;    ///< The count becomes 1 if it is 0.
  Cost cost = 1;               ///< Zero is allowed.
};

/// Keeps actions packed one after another, so that millions of them are small and are freed at once.
class GroundActions {
 public:
  GroundActions() = default;
  GroundActions(std::initializer_list<GroundAction> actions);

  void push_back(const GroundAction& action);

  std::size_t size() const { return headers_.size(); }
  /// How often facts are named, in all the lists of all the actions.
  std::size_t mentions() const { return mentions_.size(); }
  Cost cost(ActionId action) const { return headers_[action].cost; }
  /// Reuses the room that `into` has.
  void unpack(ActionId action, GroundAction& into) const;

 private:
  struct Header {
    Cost cost;
    std::size_t first_mention;
    std::array<std::uint32_t, 6> lengths;  // In the order of `GroundAction`.
  };
  struct Mention {
    FactId fact;
    std::uint32_t count;
  };

  std::uint32_t pack(const std::vector<Amount>& list);
  std::uint32_t pack(const std::vector<FactId>& list);

  std::deque<Header> headers_;
  std::deque<Mention> mentions_;
};

}  // namespace retort::planner

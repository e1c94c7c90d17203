// The one interface between heuristics and searches: any heuristic can guide any search.
//
// A heuristic estimates the cost of reaching the goal from a state. It is *admissible* if it never
// overestimates, and only then is a plan of A* a cheapest one. Whatever else it is, it must be *safe*:
// `infinite_cost` means that there is no plan. Each worker has a copy of its own, for the scratch space.
#pragma once

#include <array>
#include <memory>
#include <string_view>
#include <utility>

#include "planner/encoding/encoding.hpp"

namespace retort::planner {

/// What `--heuristic` asks of ground search. `blind`, `lmcut` and `patterns` give cheapest plans. `ff` goes
/// straight to the satisficing search, and is ignored where a cheapest plan is demanded.
enum class HeuristicKind : std::uint8_t { automatic, blind, lmcut, patterns, ff };
/// In the order of the enumeration.
constexpr std::array<std::string_view, 5> heuristic_names = {"auto", "blind", "lmcut", "patterns", "ff"};

class alignas(64) Heuristic {
 public:
  virtual ~Heuristic() = default;
  virtual std::unique_ptr<Heuristic> copy() const = 0;

  virtual bool is_admissible() const { return true; }
  virtual Cost estimate(const Word* state) = 0;

  /// Says that the successors of this state come next, so that they can share work.
  virtual void enter(const Word* /*parent*/) {}
  /// May stop at any bound above `enough`.
  virtual Cost estimate_successor(OperatorId /*op*/, const Word* state, Cost /*enough*/) {
    return estimate(state);
  }

  /// A path-dependent heuristic has this many words beside each state. They start as a copy of the parent's,
  /// or as zeros.
  virtual std::size_t path_words() const { return 0; }
  /// Adds the state to those words. A search calls this just before each estimate of the state.
  virtual void extend_path(const Word* /*state*/, Word* /*path*/) {}

  // These two are about the state that was estimated last.
  /// Moves the preferred operators to the front of the applicable ones, the best first. Returns how many
  /// there are.
  virtual std::size_t prefer(std::span<OperatorId> /*applicable*/, const Word* /*state*/) { return 0; }
  /// Steps that apply one after another, and are likely to lead towards the goal.
  virtual std::span<const OperatorId> look_ahead(const Word* /*state*/) { return {}; }

  /// The work done since this was last asked.
  virtual Work take_work() { return std::exchange(work_, 0); }

 protected:
  void spend(Work work) { work_ += work; }

 private:
  Work work_ = 0;
};

/// Knows only that a state which is no goal needs another step, which costs at least as much as the cheapest.
std::unique_ptr<Heuristic> make_blind(const Encoding& encoding);

/// The higher of two admissible estimates that do not depend on the path. The second is not asked where the
/// first is enough.
std::unique_ptr<Heuristic> make_maximum(std::unique_ptr<Heuristic> first, std::unique_ptr<Heuristic> second);

}  // namespace retort::planner

// A projection is the task seen through a few of its variables, the *pattern*. Its table of distances to the
// goal is a pattern database (Culberson and Schaeffer, 1998; Edelkamp, 2001). They are lower bounds, since
// each step between reachable states is an edge between their abstract states, or stays in one.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "planner/heuristics/cost_queue.hpp"
#include "planner/heuristics/pattern_databases/factor.hpp"

namespace retort::planner {

/// Sorted.
using Pattern = std::vector<VariableId>;

/// One variable's part in the number of an abstract state.
struct Digit {
  Variable variable;
  std::uint32_t size;
  std::uint32_t stride;
};

inline std::uint32_t abstract_state(std::span<const Digit> digits, const Word* state) {
  std::uint32_t number = 0;
  for (const auto& [variable, size, stride] : digits)
    number += stride * std::min<Count>(variable.read(state), size - 1);
  return number;
}

struct Projection {
  struct Edge {
    std::uint32_t state;
    std::uint32_t label;
  };

  std::vector<Digit> digits;
  /// By label: operators that look alike here. Those that change nothing in the pattern have none.
  Rows<OperatorId> operators;
  /// By abstract state: where it is entered from. States that cannot be reached have no edges.
  Rows<Edge> incoming;
  std::vector<std::uint32_t> goals;

  std::size_t states() const { return incoming.size(); }
  /// Of one call of either function below.
  Work work() const {
    return work_of::distances(states()) +
           work_of::followed_transition * (incoming.items().size() + operators.items().size());
  }

  /// The cost of reaching a goal from each abstract state, given each operator's cost.
  std::vector<Cost> distances(const std::vector<Cost>& costs, CostQueue& queue, const Budget& budget) const;
  /// For each label, the least cost under which these distances stay lower bounds. It may be negative.
  std::vector<Cost> saturated_costs(const std::vector<Cost>& distances) const;
};

class Projector {
 public:
  Projector(const Encoding& encoding, const Budget& budget);

  const std::vector<Factor>& factors() const { return factors_; }
  /// Nothing if it would have more edges than that.
  std::optional<Projection> project(const Pattern& pattern, std::size_t most_edges);
  Work work() const { return work_; }

 private:
  struct Transition {
    std::uint32_t from;
    std::uint32_t to;
    std::uint32_t label;
  };

  /// A label is a behaviour for each variable, as the digits of one number.
  std::vector<Word> find_labels(const Pattern& pattern, Rows<OperatorId>& operators);
  std::vector<bool> find_possible(const Pattern& pattern, const std::vector<Digit>& digits,
                                  std::size_t states);
  void add_transitions(const Pattern& pattern, Word key, std::uint32_t label,
                       const std::vector<bool>& possible);
  std::vector<bool> find_reachable(std::uint32_t initial, std::size_t states) const;

  const Encoding& encoding_;
  const Budget& budget_;
  std::vector<Factor> factors_;
  Rows<std::uint32_t> mutexes_of_;  // By variable: the rows of the encoding's mutexes that it is in.
  std::vector<Word> keys_;          // By operator. Zero between calls.
  std::vector<Transition> transitions_;
  std::vector<Move> product_;
  std::vector<Move> partial_;
  Work work_ = 0;
};

}  // namespace retort::planner

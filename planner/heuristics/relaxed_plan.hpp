// Extracts a plan for the delete relaxation, from each proposition's best supporter under h-add (Keyder and
// Geffner, 2008). Each precondition of a step holds in the state or is achieved by another step. With
// counters the plan also balances production against use, and repeats a producer as often as the demand
// requires. A step that a comparison needs is repeated as often as its gap requires, and counts for the most
// that any comparison asks (Scala, Saetti, Serina and Gerevini, 2020).
#pragma once

#include <utility>
#include <vector>

#include "planner/heuristics/cost_queue.hpp"
#include "planner/heuristics/relaxation.hpp"
#include "planner/heuristics/repetitions.hpp"

namespace retort::planner {

/// What an operator counts for.
enum class Weighing : std::uint8_t { by_steps, by_steps_and_cost };

class RelaxedPlan {
 public:
  RelaxedPlan(const Relaxation& relaxation, Weighing weighing);

  /// The plan's weight, or `infinite_cost` if there is none.
  Cost find(const Word* state);

  /// The plan's operators of the encoding, each after those that it depends on.
  const Path& steps() const { return steps_; }
  bool contains(OperatorId op) const { return marks_[op] == mark_; }
  /// How often the plan has one of its steps, for the sake of comparisons.
  double times(OperatorId op) const { return repetitions_ ? times_[op] : 1; }

  /// Whether the plan has the operator for the sake of this effect.
  bool supports(OperatorId op, Proposition effect) const {
    return wanted_marks_[effect] == mark_ && reached_[effect].supporter == op;
  }
  Work take_work() { return std::exchange(work_, 0); }

 private:
  /// Sums of values can grow exponentially, so they stop here.
  static constexpr std::uint32_t greatest_hadd = 1 << 30;

  /// Its weight with the values of the preconditions reached so far, and how many it still waits for. They
  /// share a word, so that one addition updates both. If hundreds of the greatest values overflow it, the
  /// estimate is only poorer.
  class Operator {
   public:
    Operator(std::uint32_t weight, std::size_t waiting) : bits_(Word{weight} << waiting_bits | waiting) {
      assert(waiting >> waiting_bits == 0);
    }

    std::uint32_t hadd() const { return std::min<Word>(bits_ >> waiting_bits, greatest_hadd); }
    /// True if that was the last precondition.
    bool supply(std::uint32_t value) {
      bits_ += (Word{value} << waiting_bits) - 1;
      return bits_ << (64 - waiting_bits) == 0;
    }

   private:
    static constexpr int waiting_bits = 26;
    Word bits_;
  };
  struct Reached {
    std::uint32_t hadd;
    OperatorId supporter;
  };

  /// How a comparison's supporter makes it true.
  struct Repeat {
    OperatorId op = 0;
    double times = 1;
  };

  bool compute_hadd(const Word* state);
  template <bool has_pushes>
  void propagate();
  void push_comparisons(OperatorId id);
  void repeat(Repeat wanted);
  /// Adds the operator and the supporters that it lacks.
  void add(OperatorId op);
  void book(OperatorId op, double times);
  bool balance_counter(VariableId counter);
  void balance_counters(const Word* state);

  const Relaxation& relaxation_;
  bool has_counters_;
  std::vector<Operator> fresh_;
  std::vector<Operator> operators_;
  std::vector<Reached> reached_;
  CostQueue queue_;
  std::vector<std::uint64_t> marks_;         // By operator.
  std::vector<std::uint64_t> wanted_marks_;  // By proposition.
  std::uint64_t mark_ = 0;
  std::vector<Proposition> holding_;
  std::vector<OperatorId> pending_;
  Path steps_;
  double weight_ = 0;
  std::vector<Range> wanted_;               // By variable: where the goal wants a counter.
  std::vector<double> balances_;            // By variable: where the plan leaves it.
  std::optional<Repetitions> repetitions_;  // If there are comparisons, as are the next two.
  std::vector<Repeat> repeats_;             // By proposition.
  std::vector<double> times_;               // By operator. It is 1 for those that are not in the plan.
  Work work_ = 0;
};

}  // namespace retort::planner

// A plain lazy evaluator that searches depth first within bounds, and leaves in its graph a record of all
// that it did. Proofs and partial values are read off that record. The solvers keep none, and so stay fast.
#pragma once

#include <cstdint>
#include <deque>
#include <limits>
#include <vector>

#include "engine/calculi/linear_axioms.hpp"
#include "engine/calculi/operations.hpp"
#include "engine/proofs/finding/graph.hpp"
#include "engine/proofs/order/collection.hpp"

namespace retort::proofs {

/// What the unfoldings for one claim or expression share.
struct UnfoldingContext {
  UnfoldingContext(const Program& checked, const MutationStrategy& strategy, Budget& limits)
      : program(checked), budget(limits), axioms(checked), operations(checked, strategy, limits) {}

  /// Keeps the variables that stand for unknowns apart from those of the term.
  void reserve_variables_of(Term term);

  const Program& program;
  Budget& budget;
  LinearAxioms axioms;
  Operations operations;
  std::size_t first_fresh = 1;  ///< The variable that an unknown is first read as.
};

/// Within these the search is finite.
struct Bounds {
  std::uint32_t depth;      ///< Of nested calls. It also bounds the elements guessed for unknown collections.
  std::uint32_t mutations;  ///< Nested uses of axioms, other than those of multisets and sets.
};

class Unfolding {
 public:
  enum class Outcome { found, exhausted, out_of_work };

  Unfolding(UnfoldingContext& shared, Bounds bounds)
      : graph(shared.budget), shared_(shared), bounds_(bounds) {}

  // Tasks to do, the last one first.
  void require_join(Cell one, Cell other) {
    push({.kind = Kind::join, .cell = one, .other = other, .fuel = bounds_.mutations});
  }
  /// Evaluates each part of the cell, or else leaves it undefined.
  void observe(Cell cell) { push({.kind = Kind::observe, .cell = cell}); }

  /// Goes on to the next way of doing all the tasks. Each small step takes one from `work`.
  Outcome next(std::uint64_t& work);

  Graph graph;
  /// Whether a bound has cut a branch off.
  bool met_depth = false;
  bool met_mutations = false;

 private:
  enum class Kind : std::uint8_t {
    evaluate,   ///< The cell, until a constructor or an unknown is on top.
    normalise,  ///< The cell, in full.
    apply,      ///< Chooses a rule for the call.
    enter,      ///< The rule's patterns have matched: on to its conditions and body.
    compute,    ///< The operation, whose operands are normal.
    match,      ///< The cell with the pattern, into the frame.
    join,       ///< The cell with the other.
    observe,
    observed,  ///< Follows the evaluation that `observe` began. `alternative` is the place of its choice.
  };

  /// Which axioms a match or a join may use at the top.
  enum class Freedom : std::uint8_t {
    any,
    premise,    ///< Any, but it serves another mutation, so binding an unknown is a guess.
    exchanges,  ///< As `premise`, while looking for an element to merge with.
    none,
  };

  static constexpr std::uint32_t no_task = std::numeric_limits<std::uint32_t>::max();

  struct Task {
    Kind kind;
    Freedom freedom = Freedom::any;
    bool is_normal = false;  ///< Of a join: both sides have been evaluated in full.
    Cell cell = no_cell;
    Cell other = no_cell;
    Term pattern;
    const Rule* rule = nullptr;
    Slot frame = 0;
    std::uint32_t fuel = 0;  ///< What is left of `Bounds::mutations`.
    std::uint32_t alternative = 0;
    std::uint32_t next = no_task;
  };

  /// An operation that lacks an operand. Meanwhile an unknown stands for its result.
  struct Wait {
    Cell operation;
    Cell unknown;  ///< One in the operands.

    bool operator==(const Wait&) const = default;
  };

  struct Choice {
    Task task;
    Graph::Mark mark;
    std::uint32_t agenda;
    std::size_t tasks;
    std::uint32_t guesses;
    std::vector<Wait> waiting;
    std::uint64_t commitments;
    bool is_pointless = false;
  };

  // unfolding.cpp: control, calls and operations. A step returns false if its branch fails.
  void push(Task task);
  Task pop();
  void offer(Task task, std::uint32_t alternative);
  bool backtrack();
  bool step(const Task& task);
  bool postpone_for(Cell cell, const Task& task);
  bool evaluate(const Task& task);
  bool normalise(const Task& task);
  bool apply(const Task& task);
  std::size_t next_rule(Cell call, std::size_t from) const;
  void begin_rule(const Rule& rule, Cell source, Cell target, Freedom freedom, std::uint32_t fuel);
  bool enter(const Task& task);
  bool compute(const Task& task);
  bool observe(const Task& task);
  bool observed(const Task& task);

  // unification.cpp: patterns, joins and axioms.
  bool match(const Task& task);
  bool join(const Task& task);
  bool join_unknown(const Task& task, Cell unknown, Cell other);
  bool imitate_for_cycle(const Task& task, Cell unknown, Cell other);
  bool decompose(const Task& task);
  bool decompose_or_mutate(const Task& task);
  bool mutate_collection(const Task& task, const CollectionAxioms& axioms);
  bool mutate(const Task& task, const Rule& axiom, Freedom in_premises, Freedom afterwards,
              std::uint32_t fuel);
  bool has_come_round(Cell mutant);
  bool may_guess();
  void bind(Cell unknown, Cell value);

  Reader reader(bool names_calls = false) const {
    return {graph, shared_.program.terms, shared_.first_fresh, names_calls};
  }

  UnfoldingContext& shared_;
  const Bounds bounds_;
  std::deque<Task> tasks_;  // Linked lists, whose tails the choices share.
  std::uint32_t agenda_ = no_task;
  std::deque<Choice> choices_;
  std::vector<Wait> waiting_;
  std::uint32_t guesses_ = 0;
  std::uint64_t commitments_ = 0;  // Choices, bindings and waits ever made.
  bool has_started_ = false;
};

}  // namespace retort::proofs

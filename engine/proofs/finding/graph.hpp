// Expressions as a graph that remembers how each call was evaluated, and can be wound back.
#pragma once

#include <cstdint>
#include <deque>
#include <limits>
#include <optional>
#include <vector>

#include "engine/base/containers/large_map.hpp"
#include "engine/base/limits/budget.hpp"
#include "engine/language/program/program.hpp"

namespace retort::proofs {

using Cell = std::uint32_t;
/// A place in the graph's table of cells, which holds arguments and frames.
using Slot = std::uint32_t;

constexpr Cell no_cell = std::numeric_limits<Cell>::max();

struct Node {
  enum class Kind : std::uint8_t {
    constructed,  ///< A constructor or literal; also a variable of the claim, which is a constant here.
    call,         ///< Of a function or a built-in operator.
    unknown,      ///< An extra variable of a rule.
    mutant,       ///< What an axiom makes of its one argument, which itself stays as it is.
  };

  Kind kind;
  Term head;  ///< The term, without its arguments.
  Slot arguments = 0;
  std::uint32_t arity = 0;
  std::uint32_t depth = 0;  ///< How many calls were unfolded on the way to the expression that holds this.

  Cell result = no_cell;
  /// Of a call with a result: the rule, and its frame. That holds the rule's variables, and then the two
  /// sides of each condition.
  const Rule* rule = nullptr;
  Slot frame = 0;

  bool is_algebraic() const { return head.is_algebraic(); }
};

class Graph {
 public:
  struct Mark {
    std::size_t nodes;
    std::size_t slots;
    std::size_t trail;
  };

  /// Building and reading poll the budget, since one term may be huge.
  explicit Graph(const Budget& limits) : budget(limits) {}

  const Node& operator[](Cell cell) const { return nodes_[cell]; }
  Cell& slot(Slot place) { return slots_[place]; }
  Cell slot(Slot place) const { return slots_[place]; }
  Cell argument(Cell cell, std::size_t i) const { return slots_[nodes_[cell].arguments + i]; }
  /// Of a built-in operation, as `operands_of` gives them.
  std::vector<Cell> operands(Cell operation) const;
  /// Follows results as far as they go.
  Cell resolve(Cell cell) const;

  Cell add(Node::Kind kind, Term head = {}, std::size_t arity = 0, std::uint32_t depth = 0);
  /// A constructor or literal over fresh unknowns.
  Cell add_imitation(Term head, std::size_t arity);
  Slot add_unknowns(std::size_t count);
  /// A frame of fresh unknowns, with room for the conditions.
  Slot add_frame(const Rule& rule);
  /// Variable `i` is the cell at `frame + i`; with no frame it is a constant.
  Cell build(Term term, std::optional<Slot> frame = std::nullopt, std::uint32_t depth = 0);

  void set_result(Cell cell, Cell result, const Rule* rule = nullptr, Slot frame = 0);

  Mark mark() const { return {nodes_.size(), slots_.size(), trail_.size()}; }
  void rewind(const Mark& mark);
  /// Whether a node from before the mark, other than this one, has got its result since.
  bool has_touched_others(const Mark& mark, Cell cell) const;

  const Budget& budget;

 private:
  std::deque<Node> nodes_;
  std::deque<Cell> slots_;
  std::deque<Cell> trail_;
};

/// Reads cells as partial terms. It remembers them, so the graph must not change meanwhile.
class Reader {
 public:
  /// Unknowns become variables from `first_fresh` on. A call with no result is `⊥`, or else a variable too.
  Reader(const Graph& graph, TermStore& terms, std::size_t first_fresh, bool names_calls = false)
      : graph_(graph), terms_(terms), next_fresh_(first_fresh), names_calls_(names_calls) {}

  Term read(Cell cell);
  /// Whether what has been read holds this unknown.
  bool has_met(Cell unknown) const { return read_.find(unknown) != nullptr; }
  std::optional<Cell> last_unknown() const { return last_unknown_; }

 private:
  Term read_leaf(Cell cell);

  const Graph& graph_;
  TermStore& terms_;
  std::size_t next_fresh_;
  bool names_calls_;
  std::optional<Cell> last_unknown_;
  LargeMap<Cell, Term> read_;
};

}  // namespace retort::proofs

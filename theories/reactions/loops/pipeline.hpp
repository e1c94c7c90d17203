// One call of a reaction loop, with the loops and series nested in its state. A multiset goes through all of
// them as columns, and becomes a term only at the end.
#pragma once

#include <functional>
#include <vector>

#include "engine/narrowing/bytecode/delegate.hpp"
#include "theories/reactions/loops/loop.hpp"
#include "theories/reactions/loops/series.hpp"

namespace retort::loops {

/// In its terms, variable `i` stands for operand `i`.
struct Pipeline {
  struct Stage {
    const Loop* loop;
    std::vector<Term> labels;  ///< The arguments beside the state.
  };
  struct Operand {
    bool is_needed;  ///< It may be evaluated ahead.
    bool is_read;    ///< The engines must have its value.
  };

  std::vector<Stage> stages;  ///< In the order in which they run.
  std::vector<Series> series;
  Term rest;  ///< The other elements: an operand, or a value as it was written.
  std::vector<Operand> operands;
  /// All but its routine and data. Where the call is not taken, its value must be `rest`, if that is no
  /// operand.
  bytecode::Delegation delegation;
};

/// Null for a function that is no loop.
using LoopFinder = std::function<const Loop*(Symbol function)>;

/// Unless it `looks_inside`, the operands are just the call's arguments.
Pipeline pipeline_of(const Program& program, Term call, bool looks_inside, const LoopFinder& loop_of);

}  // namespace retort::loops

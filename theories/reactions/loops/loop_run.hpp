// Runs one loop on the reaction engines, and moves multisets between those and terms.
#pragma once

#include <optional>
#include <span>

#include "engine/base/context.hpp"
#include "engine/tables/contents.hpp"
#include "theories/reactions/loops/pipeline.hpp"

namespace retort::loops {

struct EnginesUsed {
  bool compiled = false;
  bool store = false;
  bool store_for_order = false;  ///< Only that could keep the order of the rules.
};

/// The first multiset of a pipeline, given the values of the operands that it reads. Nothing if the engines
/// cannot take it: a bound is huge, or the state has another constructor than the reactions match.
std::optional<Contents> contents_of(const Program& program, const Pipeline& pipeline,
                                    std::span<const Term> operands, const Budget& budget);

/// Fires the stage's reactions until none applies, each as one step of the budget; with `keeps_ranks`, as a
/// depth-first search could. Throws `Stopped` at a limit, and a runtime `Error` if a reaction fails.
void run_stage(const Program& program, const Pipeline::Stage& stage, std::span<const Term> operands,
               bool keeps_ranks, Contents& contents, Context& context, EnginesUsed& used);

/// The canonical multiset.
Term multiset_of(const Program& program, Contents contents, Workers& workers, Budget& budget);

}  // namespace retort::loops

// What one thread needs to run routines.
#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "engine/narrowing/search/evaluator.hpp"
#include "theories/reactions/compiler/columns/globals.hpp"
#include "theories/reactions/report.hpp"

namespace retort {
class Collections;
}

namespace retort::compiled {

/// The run has met what compiled code cannot do, and must go on on the counted store. `HeldStage` also
/// takes it as a pause.
struct NeedsStore : std::exception {};

struct Worker {
  /// The first global word holds the worker's address, for machine code.
  Worker(const Program& stage_program, Budget& job_budget, Word* global_words, Collections* held = nullptr)
      : program(stage_program), budget(job_budget), globals(global_words), held_collections(held) {}

  Evaluator& evaluator();
  Collections& collections() { return held_collections != nullptr ? *held_collections : own_collections(); }
  /// Throws `Stopped` if the work should end.
  void poll() const;

  const Program& program;
  Budget& budget;
  Word* globals;
  Collections* held_collections;       ///< Null unless elements hold handles.
  std::function<bool()> is_abandoned;  ///< If set: whether the result is no longer wanted.

  // What kernels call back. All are empty on a thread that only searches.
  std::function<void(const Firing&)> on_firing;
  std::vector<Counted> products;  ///< Of the firing under way, for that.
  /// Gets the reaction at work, if any, with the tries that its tally lacks. Says after how many more firings
  /// it wants to be called.
  std::function<std::uint64_t(std::optional<std::size_t> reaction, Word tried)> on_progress;
  bool wants_each_step = false;
  /// Runs what has a lesser priority. Gives 1 if the kernel must return.
  std::function<Word()> on_yield;
  std::function<void(std::span<const Word>)> on_offer;

  // After a routine has failed: why, in which form, and on which elements, by pattern.
  std::exception_ptr failure;
  bool is_own_failure = false;  ///< It is known not to come from a test that was made out of turn.
  std::size_t failed_form = 0;
  std::vector<std::pair<std::size_t, Term>> failed_elements;

 private:
  Collections& own_collections();

  std::optional<Evaluator> evaluator_;
  std::shared_ptr<Collections> own_collections_;
};

}  // namespace retort::compiled

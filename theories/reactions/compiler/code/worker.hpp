// What one thread needs to run routines.
#pragma once

#include <exception>
#include <functional>
#include <optional>
#include <vector>

#include "engine/narrowing/search/evaluator.hpp"
#include "theories/reactions/compiler/columns/globals.hpp"

namespace retort::compiled {

struct Worker {
  /// The first global word holds the worker's address, for machine code.
  Worker(const Program& stage_program, Budget& job_budget, Word* global_words)
      : program(stage_program), budget(job_budget), globals(global_words) {}

  Evaluator& evaluator();
  /// Throws `Stopped` if the work should end.
  void poll() const;

  const Program& program;
  Budget& budget;
  Word* globals;
  std::function<bool()> is_abandoned;  ///< If set: whether the result is no longer wanted.

  // After a routine has failed: why, in which form, and on which elements, by slot.
  std::exception_ptr failure;
  std::size_t failed_form = 0;
  std::vector<std::pair<std::size_t, Term>> failed_elements;

 private:
  std::optional<Evaluator> evaluator_;
};

}  // namespace retort::compiled

// Solves goals by the paper's two narrowing calculi, by their rules and by steps derived from them.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "engine/base/context.hpp"
#include "engine/calculi/short_cuts.hpp"
#include "engine/language/solving/answer.hpp"
#include "engine/language/solving/engine.hpp"

namespace retort {

enum class Calculus {
  lncec,    ///< Section 6.2.
  binding,  ///< Appendix A, with an occurs check.
};

namespace calculi {
struct AdmissibleGoal;
}

/// One goal of the derivation tree. A goal is reported after its parent.
struct DerivedGoal {
  enum class Outcome {
    open,      ///< Its children follow, unless the search ends first.
    failed,    ///< FAIL.
    refuted,   ///< Dropped: normal forms or the elements of a collection show that it has no solution.
    repeated,  ///< Dropped: it was met before, or can only give an answer that was.
    waiting,   ///< Only built-in operations that lack an operand are left.
    solved,    ///< A new answer.
  };

  std::uint64_t number = 0;  ///< In the order of reporting. The user's goal is 0.
  std::optional<std::uint64_t> parent;
  std::string_view rule;  ///< The name of the rule or derived step that led here; a string literal.
  std::string text;       ///< `S □ P □ E`, or `FAIL`.
  Outcome outcome = Outcome::open;
  const calculi::AdmissibleGoal* goal = nullptr;  ///< Valid while it is being reported.
};

/// "open", "failed", and so on.
const char* describe(DerivedGoal::Outcome outcome);

struct CalculusOptions {
  /// Chooses the elements that come to the front of a multiset or a set.
  const MutationStrategy& strategy;
  Calculus calculus = Calculus::lncec;
  std::function<void(const DerivedGoal&)> trace;
  /// The trace has one goal for each derived step, and not one for each of the rules that it stands for. The
  /// search is the same.
  bool traces_briefly = false;
  CalculusSwitches short_cuts;
  /// Throws `std::logic_error` if a step gives a goal that is not admissible or not well typed.
#ifdef NDEBUG
  bool checks_steps = false;
#else
  bool checks_steps = true;
#endif
};

/// A fair search on the calling thread. Each derived step, and each rule outside one, is a step of the
/// budget.
SolveResult solve_by_calculus(const Program& program, const Goal& goal, const CalculusOptions& options,
                              Context& context, const AnswerSink& sink);

}  // namespace retort

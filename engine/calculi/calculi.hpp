// Solves goals by the paper's two narrowing calculi, one rule at a time.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "engine/base/context.hpp"
#include "engine/language/solving/answer.hpp"
#include "engine/language/solving/engine.hpp"

namespace retort {

enum class Calculus {
  lncec,    ///< Section 6.2.
  binding,  ///< Appendix A, with an occurs check.
};

/// The calculi mutate by the axioms themselves. Whatever strategy was asked for, this is the one that runs.
constexpr std::string_view calculus_mutation = "swap";

/// One goal of the derivation tree. A goal is reported after its parent.
struct DerivedGoal {
  enum class Outcome {
    open,      ///< Its children follow, unless the search ends first.
    failed,    ///< FAIL.
    repeated,  ///< Dropped: it was met before, or can only give an answer that was.
    waiting,   ///< Only built-in operations that lack an operand are left.
    solved,    ///< A new answer.
  };

  std::uint64_t number = 0;  ///< In the order of reporting. The user's goal is 0.
  std::optional<std::uint64_t> parent;
  std::string_view rule;  ///< The paper's name for the rule that led here; a string literal.
  std::string text;       ///< `S □ P □ E`, or `FAIL`.
  Outcome outcome = Outcome::open;
};

/// "open", "failed", and so on.
const char* describe(DerivedGoal::Outcome outcome);

struct CalculusOptions {
  /// Serves only `fails` and `once`, which the narrowing machine evaluates.
  const MutationStrategy& strategy;
  Calculus calculus = Calculus::lncec;
  std::function<void(const DerivedGoal&)> trace;
  /// Throws `std::logic_error` if a step gives a goal that is not admissible or not well typed.
#ifdef NDEBUG
  bool checks_steps = false;
#else
  bool checks_steps = true;
#endif
};

/// A fair search on the calling thread. Each rule applied is one step of the budget.
SolveResult solve_by_calculus(const Program& program, const Goal& goal, const CalculusOptions& options,
                              Context& context, const AnswerSink& sink);

}  // namespace retort

// What every solver gives back.
#pragma once

#include <functional>
#include <variant>
#include <vector>

#include "engine/base/containers/large_map.hpp"
#include "engine/language/program/program.hpp"
#include "engine/language/solving/strategy.hpp"

namespace retort {

struct Answer {
  /// A data term for each of the goal's variables. Unbound variables are numbered from 0.
  std::vector<Term> values;
  /// Built-in operations that still wait for an operand. If there is one, this is no answer, and no failure.
  std::vector<Term> waiting;
};

/// Receives each new answer as it is found, on the calling thread. Returns whether more are wanted.
using AnswerSink = std::function<bool(const Answer&)>;

struct SolveResult {
  enum class Status {
    exhausted,  ///< There are no more answers.
    more,       ///< The sink wanted no more.
    limit,      ///< The budget says which.
  };

  Status status = Status::exhausted;
  MutationCounters counters;
};

/// Recognises an answer that it has met, modulo the axioms and the names of unbound variables.
class AnswerSet {
 public:
  AnswerSet(const Program& program, const Goal& goal, const Budget& budget)
      : program_(program), goal_(goal), budget_(budget) {}

  /// Makes the answer canonical, and says whether it is new. Hidden variables make no difference.
  bool insert(Answer& answer);

 private:
  const Program& program_;
  const Goal& goal_;
  const Budget& budget_;
  LargeMap<Term, std::monostate> seen_;
};

}  // namespace retort

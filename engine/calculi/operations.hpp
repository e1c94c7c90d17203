// Built-in operations as whole terms, the searches among them.
#pragma once

#include <optional>
#include <span>

#include <absl/container/flat_hash_map.h>

#include "engine/narrowing/search/evaluator.hpp"

namespace retort {

/// What the operation demands: its arguments, or for a search those of the call.
std::span<const Term> operands_of(Term operation);
Term with_operands(TermStore& terms, Term operation, std::span<const Term> operands);

class Operations {
 public:
  Operations(const Program& program, const MutationStrategy& strategy, Budget& budget)
      : program_(program), strategy_(strategy), budget_(budget) {}

  /// The operands are values. There is no result for `once` of a call that has none, and its result may hold
  /// new variables, numbered from 0. Throws a runtime `Error` at `where` if the operation goes wrong.
  std::optional<Term> compute(Term operation, Span where = {});
  /// The work of the narrowing machine on the searches so far.
  MutationCounters counters() const { return evaluator_ ? evaluator_->counters() : MutationCounters(); }

 private:
  /// The call's first value, or if it `collects`, the set of them all.
  std::optional<Term> search(Symbol function, std::span<const Term> arguments, bool collects);

  const Program& program_;
  const MutationStrategy& strategy_;
  Budget& budget_;
  std::optional<Evaluator> evaluator_;  // Made when a search first needs it.
  // By call. Each rule of an `if` asks again, and `once` mostly follows `fails`.
  absl::flat_hash_map<std::pair<Term, bool>, std::optional<Term>> results_;
};

}  // namespace retort

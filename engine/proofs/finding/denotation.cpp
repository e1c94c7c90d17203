#include "engine/proofs/finding/denotation.hpp"

#include <algorithm>
#include <limits>

#include <absl/container/flat_hash_set.h>

#include "engine/base/limits/within_limits.hpp"
#include "engine/language/program/canonical.hpp"
#include "engine/proofs/finding/unfolding.hpp"
#include "engine/proofs/order/order.hpp"

namespace retort::proofs {
namespace {

/// Keeps the greatest of the values that it is given.
class MaximalValues {
 public:
  explicit MaximalValues(UnfoldingContext& shared)
      : program_(shared.program), budget_(shared.budget), order_(program_, shared.axioms, shared.budget) {}

  void add(Term value) {
    const bool total = is_total(value);
    if (total) value = canonical(program_, value, budget_);
    if (!seen_.insert(value).second) return;
    // Nothing lies above a total value.
    const auto lies_above = [&](Term other) { return order_.holds(other, value); };
    if (!total && (std::ranges::any_of(partial_, lies_above) || std::ranges::any_of(total_, lies_above)))
      return;
    std::vector<Term> kept;
    std::ranges::remove_copy_if(partial_, std::back_inserter(kept),
                                [&](Term other) { return order_.holds(value, other); });
    partial_ = std::move(kept);
    (total ? total_ : partial_).push_back(value);
  }

  std::vector<Term> sorted() const {
    std::vector<Term> all = total_;
    all.insert(all.end(), partial_.begin(), partial_.end());
    std::ranges::sort(all, TermLess());
    return all;
  }

 private:
  const Program& program_;
  const Budget& budget_;
  ApproximationOrder order_;
  absl::flat_hash_set<Term> seen_;
  std::vector<Term> total_;
  std::vector<Term> partial_;
};

}  // namespace

Denotation denote(const Program& program, Term expression, std::uint32_t depth,
                  const MutationStrategy& strategy, Budget& budget) {
  UnfoldingContext shared(program, strategy, budget);
  const Term partial = as_partial(program.terms, expression);
  shared.reserve_variables_of(partial);
  Unfolding unfolding(shared, {depth, depth});
  const Cell root = unfolding.graph.build(partial);
  unfolding.observe(root);

  MaximalValues maxima(shared);
  maxima.add(bottom);
  bool is_stopped = true;
  std::string too_large;
  try {
    is_stopped = !within_limits(budget, [&] {
      std::uint64_t work = std::numeric_limits<std::uint64_t>::max();
      while (unfolding.next(work) == Unfolding::Outcome::found)
        maxima.add(Reader(unfolding.graph, program.terms, shared.first_fresh).read(root));
    });
  } catch (const TooLarge& limit) {
    budget.stop(StopReason::memory);
    too_large = limit.what();
  }
  return {maxima.sorted(), unfolding.met_depth || unfolding.met_mutations, is_stopped, too_large};
}

}  // namespace retort::proofs

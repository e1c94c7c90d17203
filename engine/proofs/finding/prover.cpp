// Depth-first search is quick where it works, and iterative deepening never gets lost. So three searches take
// turns, each with the same growing allowance of work: one as deep as it likes, one of middling depth, and
// one that deepens a level at a time.

#include "engine/proofs/finding/prover.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/proofs/finding/transcription.hpp"

namespace retort::proofs {
namespace {

class Prover {
 public:
  Prover(UnfoldingContext& shared, std::span<const Claim> claims) : shared_(shared), claims_(claims) {}

  std::optional<Proof> run() {
    // Iterative deepening, three ways by turns. The depth of one keeps pace with the work allowed, for long
    // deterministic evaluations; that of the next with its square root; the last deepens level by level, for
    // wide searches.
    constexpr std::uint64_t first_allowance = 1 << 12;
    constexpr std::uint64_t work_per_level = 16;
    std::array<Bounds, 3> searches{{{0, 1}, {0, 1}, {1, 1}}};
    for (std::uint64_t allowance = first_allowance; !is_settled_; allowance *= 4) {
      const auto at_least = [](Bounds& bounds, std::uint64_t depth) {
        bounds.depth = std::max<std::uint64_t>(bounds.depth, std::min<std::uint64_t>(depth, 1 << 30));
      };
      at_least(searches[0], allowance / work_per_level);
      at_least(searches[1], static_cast<std::uint64_t>(std::sqrt(allowance / work_per_level)));
      for (Bounds& bounds : searches) deepen(bounds, allowance);
    }
    return std::move(proof_);
  }

 private:
  /// Searches within the bounds, and widens those that were met, while the work lasts.
  void deepen(Bounds& bounds, std::uint64_t work) {
    while (!is_settled_) {
      Unfolding unfolding(shared_, bounds);
      const std::vector<Obligation> obligations = pose(unfolding);
      const Unfolding::Outcome outcome = unfolding.next(work);
      if (outcome == Unfolding::Outcome::out_of_work) return;
      if (outcome == Unfolding::Outcome::found) proof_ = transcribe(unfolding.graph, obligations, shared_);
      is_settled_ = proof_ || (!unfolding.met_depth && !unfolding.met_mutations);
      // A level of mutations widens the search far more than a level of calls.
      if (unfolding.met_mutations && (!unfolding.met_depth || bounds.depth % 4 == 0)) ++bounds.mutations;
      if (unfolding.met_depth) ++bounds.depth;
    }
  }

  std::vector<Obligation> pose(Unfolding& unfolding) const {
    std::vector<Obligation> obligations;
    for (const Claim& claim : claims_)
      obligations.push_back({claim, unfolding.graph.build(claim.left), unfolding.graph.build(claim.right)});
    for (std::size_t i = obligations.size(); i-- > 0;)
      unfolding.require_join(obligations[i].left, obligations[i].right);
    return obligations;
  }

  UnfoldingContext& shared_;
  std::span<const Claim> claims_;
  std::optional<Proof> proof_;
  bool is_settled_ = false;
};

}  // namespace

std::optional<Proof> prove(const Program& program, std::span<const Claim> claims,
                           const MutationStrategy& strategy, Budget& budget) {
  UnfoldingContext shared(program, strategy, budget);
  for (const Claim& claim : claims) {
    shared.reserve_variables_of(claim.left);
    shared.reserve_variables_of(claim.right);
  }
  return Prover(shared, claims).run();
}

}  // namespace retort::proofs

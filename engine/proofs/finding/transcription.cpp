// The value of a cell is as much of it as was evaluated, with `⊥` for the rest. Each rule is instantiated
// with the values of its frame; what then remains between data terms is for the approximation order.

#include "engine/proofs/finding/transcription.hpp"

#include <tuple>

#include "engine/language/program/canonical.hpp"
#include "engine/proofs/order/order.hpp"

namespace retort::proofs {
namespace {

/// A longer proof is given up.
constexpr std::size_t most_inferences = 2'000'000;

/// An inference whose premises are being proved.
struct Draft {
  Inference inference;
  std::vector<Obligation> premises;
};

class Transcription {
 public:
  Transcription(const Graph& graph, UnfoldingContext& shared)
      : graph_(graph),
        program_(shared.program),
        budget_(shared.budget),
        values_(graph, program_.terms, shared.first_fresh),
        order_(program_, shared.axioms, budget_) {}

  std::uint32_t discharge(const Obligation& root) {
    std::deque<Draft> open{draft(root)};
    while (true) {
      budget_.check();
      if (proof.inferences.size() + open.size() > most_inferences)
        throw TooLarge("the proof has more than two million steps");
      Inference& inference = open.back().inference;
      if (inference.premises.size() < open.back().premises.size()) {
        const Obligation& next = open.back().premises[inference.premises.size()];
        const std::uint32_t* known = proved_.find(key_of(next.claim));
        known != nullptr ? inference.premises.push_back(*known) : open.push_back(draft(next));
        continue;
      }
      const Key key = key_of(inference.conclusion);
      if (proved_.insert(key, proof.inferences.size())) proof.add(std::move(inference));
      const std::uint32_t place = *proved_.find(key);
      open.pop_back();
      if (open.empty()) return place;
      open.back().inference.premises.push_back(place);
    }
  }

  Proof proof;

 private:
  using Key = std::tuple<Term, Term, bool>;
  static Key key_of(const Claim& claim) { return {claim.left, claim.right, claim.is_joinability}; }

  Draft draft(const Obligation& obligation) {
    const auto& [claim, cell, other] = obligation;
    if (claim.is_joinability) {
      const Term common = values_.read(cell);
      return {{Law::join, claim}, {{{claim.left, common}, cell}, {{claim.right, common}, other}}};
    }
    if (claim.right == bottom) return {{Law::undefined, claim}};
    if (claim.left.is_data() || claim.left.symbol().is_constructor()) return construct(claim, cell);
    return claim.left.symbol().is_function() ? reduce(claim, cell) : operate(claim, cell);
  }

  /// The step that the order takes from the expression's value serves for the expression too.
  Draft construct(const Claim& claim, Cell cell) {
    const bool is_data = claim.left.is_data();
    const LastStep step = order_.justify(is_data ? claim.left : values_.read(cell), claim.right);
    Draft made{{step.law, claim}};
    for (const Claim& premise : step.premises) made.premises.push_back({premise});
    for (std::size_t i = 0; i < claim.left.arguments().size() && !is_data; ++i)
      made.premises[i] = {{claim.left[i], step.premises[i].right}, graph_.argument(cell, i)};
    return made;
  }

  Draft reduce(const Claim& claim, Cell call) {
    const Rule& rule = *graph_[call].rule;
    Slot slot = graph_[call].frame;
    std::vector<Term> substitution;
    while (substitution.size() < rule.variables.size())
      substitution.push_back(values_.read(graph_.slot(slot++)));
    const auto instance = [&](Term term) { return substitute(program_.terms, term, substitution); };

    Draft made{{Law::outer_reduction, claim}};
    for (std::size_t i = 0; i < graph_[call].arity; ++i)
      made.premises.push_back({{claim.left[i], instance(rule.head[i])}, graph_.argument(call, i)});
    for (const auto& [left, right] : rule.conditions) {
      made.premises.push_back(
          {{instance(left), instance(right), true}, graph_.slot(slot), graph_.slot(slot + 1)});
      slot += 2;
    }
    made.premises.push_back({{instance(rule.body), claim.right}, graph_[call].result});
    return made;
  }

  Draft operate(const Claim& claim, Cell operation) {
    Draft made{{claim.left.is_search() ? Law::assumption : Law::primitive, claim}};
    const std::vector<Cell> operands = graph_.operands(operation);
    for (std::size_t i = 0; i < operands.size(); ++i)
      made.premises.push_back({{operands_of(claim.left)[i], values_.read(operands[i])}, operands[i]});
    made.premises.push_back({{canonical(program_, values_.read(operation), budget_), claim.right}});
    return made;
  }

  const Graph& graph_;
  const Program& program_;
  const Budget& budget_;
  Reader values_;
  ApproximationOrder order_;
  LargeMap<Key, std::uint32_t> proved_;
};

}  // namespace

Proof transcribe(const Graph& graph, std::span<const Obligation> obligations, UnfoldingContext& shared) {
  Transcription transcription(graph, shared);
  for (const Obligation& obligation : obligations) {
    const std::uint32_t root = transcription.discharge(obligation);
    transcription.proof.roots.push_back(root);
  }
  return std::move(transcription.proof);
}

}  // namespace retort::proofs

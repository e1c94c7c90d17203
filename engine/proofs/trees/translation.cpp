#include "engine/proofs/trees/translation.hpp"

#include <span>

#include "engine/base/limits/polling.hpp"

namespace retort::proofs {
namespace {

using Premises = std::span<const std::uint32_t>;

class Translation {
 public:
  explicit Translation(TermStore& terms) : terms_(terms) {}

  /// The premises are in BRC already.
  std::uint32_t translate(Law law, const Claim& claim, Premises premises) {
    switch (law) {
      case Law::restricted_reflexivity: return add(Law::reflexivity, claim, {});
      case Law::decomposition:
        return add(premises.empty() ? Law::reflexivity : Law::monotonicity, claim, premises);
      case Law::outer_mutation: return outer(Law::mutation, claim, premises);
      case Law::outer_reduction: return outer(Law::reduction, claim, premises);
      case Law::primitive:
      case Law::assumption: return outer(law, claim, premises);
      default: return add(law, claim, premises);
    }
  }

  Proof brc{.calculus = Proof::Calculus::brc};

 private:
  /// Three steps in a row: the arguments, the top, and the rest.
  std::uint32_t outer(Law law, const Claim& claim, Premises premises) {
    const Term call = law == Law::assumption ? claim.left[0] : claim.left;
    const std::size_t arity = call.arguments().size();
    std::uint32_t arguments = monotonicity(call, premises.first(arity));
    if (call != claim.left) arguments = monotonicity(claim.left, {&arguments, 1});
    const std::uint32_t rest = premises.back();
    const std::uint32_t top = add(law, {concluded(arguments).right, concluded(rest).left},
                                  premises.subspan(arity, premises.size() - arity - 1));
    return transitivity(arguments, transitivity(top, rest));
  }

  std::uint32_t monotonicity(Term term, Premises premises) {
    std::vector<Term> reduced;
    for (const std::uint32_t premise : premises) reduced.push_back(concluded(premise).right);
    return add(Law::monotonicity, {term, terms_.make(term.symbol(), reduced)}, premises);
  }

  std::uint32_t transitivity(std::uint32_t first, std::uint32_t second) {
    return brc.add({Law::transitivity, {concluded(first).left, concluded(second).right}, {first, second}});
  }

  std::uint32_t add(Law law, const Claim& claim, Premises premises) {
    return brc.add({law, claim, {premises.begin(), premises.end()}});
  }

  const Claim& concluded(std::uint32_t inference) const { return brc.inferences[inference].conclusion; }

  TermStore& terms_;
};

}  // namespace

Proof to_brc(const Program& program, const Proof& gorc, const Budget& budget) {
  Translation translation(program.terms);
  std::vector<std::uint32_t> translated;
  for (const auto& [law, claim, cited] : polled(gorc.inferences, budget)) {
    std::vector<std::uint32_t> premises = cited;
    for (std::uint32_t& premise : premises) premise = translated[premise];
    translated.push_back(translation.translate(law, claim, premises));
  }
  for (const std::uint32_t root : gorc.roots) translation.brc.roots.push_back(translated[root]);
  return std::move(translation.brc);
}

}  // namespace retort::proofs

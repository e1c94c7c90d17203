#include "theories/reactions/stochastic/witnesses.hpp"

#include <algorithm>

namespace retort {

Witnesses::Witnesses(const StagePlan& plan, Network& network, const MutationStrategy& strategy,
                     StoreSwitches switches, Budget& budget)
    : plan_(plan),
      network_(network),
      matching_(plan.program, present_, strategy, budget, switches),
      joins_(plan.reactions.size()) {}

void Witnesses::catch_up() {
  for (const Term element : network_.changed_witnesses()) {
    if (network_.count_of(element) == 0) {
      present_.erase(element);
    } else if (!present_.contains(element)) {
      present_.add(element);
    }
  }
  network_.changed_witnesses().clear();
}

std::optional<Witnesses::Found> Witnesses::find(std::size_t reaction, std::span<const Term> bindings) {
  const std::vector<Reaction>& searches = plan_.reactions[reaction].witnesses;
  if (searches.empty()) return std::nullopt;
  catch_up();
  auto& joins = joins_[reaction];
  while (joins.size() < searches.size())
    joins.push_back(std::make_unique<StoreJoin>(matching_, searches[joins.size()]));
  for (const auto& join : joins) {
    const std::vector<Term>& variables = join->reaction().labels;
    labels_.resize(variables.size());
    std::ranges::transform(variables, labels_.begin(),
                           [&](Term one) { return bindings[one.variable_index()]; });
    if (!std::ranges::all_of(labels_, &Term::is_ground)) continue;
    join->start_with_labels(labels_);
    if (join->next()) return Found{network_.find(present_[join->slot(0)].element), variables};
  }
  return std::nullopt;
}

}  // namespace retort

// The part of `Process` that tests a drawn way, evaluates its products and fires it.

#include <algorithm>

#include <absl/container/flat_hash_set.h>

#include "theories/reactions/stochastic/process.hpp"

namespace retort {

bool Process::prepare(WayId way, Course& course, bool is_late) {
  read(way);
  try {
    const bool is_factored = network_.kind(network_.way(way).kind).factors > 0;
    return is_factored ? prepare_factored(way, course.random) : prepare_listed(way);
  } catch (const Error&) {
    if (is_late) return true;
    throw;
  }
}

// Each rejection takes the way's propensity away, so they come to an end.
bool Process::prepare_listed(WayId way) {
  if (const std::optional<Witnesses::Found> witness = witnesses_.find(reaction_, bindings_)) {
    network_.sleep_until_gone(way, witness->species);
    return false;
  }
  if (network_.way(way).epoch == network_.epoch()) return true;
  if (!evaluate_products()) {
    network_.remove_way(way);
    return false;
  }
  if (!products_.empty() || !plan_.reactions[reaction_].reaction->is_derivation()) return true;
  if (batch_.products.empty()) network_.remove_way(way);
  for (const Counted& present : batch_.products)
    network_.sleep_until_gone(way, network_.find(present.element));
  return false;
}

bool Process::prepare_factored(WayId root, RandomStream& random) {
  const ReactionPlan& plan = plan_.reactions[reaction_];
  needs_.resize(plan.uses.size());
  bindings_.assign(plan.test.variables.size(), Term::variable(0));
  factors_.clear();
  draw_factors(root, random);
  const auto is_allowed = [&] {
    const std::optional<Witnesses::Found> witness = witnesses_.find(reaction_, bindings_);
    if (!witness) return true;
    // If one factor settles the absence, its way is blocked whatever the others draw.
    const auto settling = std::ranges::find_if(factors_, [&](WayId way) {
      return std::ranges::all_of(witness->variables, [&](Term variable) {
        return network_.values_of(way)[variable.variable_index()].is_ground();
      });
    });
    if (settling != factors_.end()) network_.sleep_until_gone(*settling, witness->species);
    return false;
  };
  const auto holds = [&] {
    try {
      return !plan.factoring->has_tests || finder_.holds(reaction_, needs_, bindings_);
    } catch (const Error&) {
      if (is_allowed()) throw;
      return false;
    }
  };
  if (has_enough_copies(random) && holds() && is_allowed() && evaluate_products() &&
      (!products_.empty() || !plan.reaction->is_derivation()))
    return true;
  finder_.note_rejection(reaction_, firings_);
  return false;
}

void Process::draw_factors(WayId product, RandomStream& random) {
  for (std::size_t i = 0; i < network_.kind(network_.way(product).kind).factors; ++i) {
    const WayId way = network_.factor_of(product, i).draw(random.uniform());
    if (network_.kind(network_.way(way).kind).factors > 0) {
      draw_factors(way, random);
      continue;
    }
    factors_.push_back(way);
    const std::vector<std::size_t>& patterns = finder_.factor_of(way).patterns;
    for (std::size_t own = 0; own < patterns.size(); ++own)
      needs_[patterns[own]] = {network_.species_at(way, own), plan_.reactions[reaction_].uses[patterns[own]]};
    const std::span<const Term> values = network_.values_of(way);
    for (std::size_t variable = 0; variable < values.size(); ++variable)
      if (!values[variable].is_variable()) bindings_[variable] = values[variable];
  }
}

// Where factors share a species, they were drawn by a product of binomials, and the way has one binomial of
// all their uses. That is never more, and their ratio is the chance to accept.
bool Process::has_enough_copies(RandomStream& random) const {
  double chance = 1;
  for (auto need = needs_.begin(); need != needs_.end(); ++need) {
    const auto is_same = [&](const Need& other) { return other.species == need->species; };
    if (std::any_of(needs_.begin(), need, is_same) || std::none_of(need + 1, needs_.end(), is_same)) continue;
    const auto count = static_cast<std::uint64_t>(network_.species(need->species).count);
    std::uint64_t all_uses = 0;
    for (const WayId way : factors_) {
      std::uint64_t uses = 0;
      for (const std::size_t pattern : finder_.factor_of(way).patterns)
        uses = add_counts(uses, is_same(needs_[pattern]) ? needs_[pattern].uses : 0);
      chance /= times_binomial(1, count, uses);
      all_uses = add_counts(all_uses, uses);
    }
    chance = times_binomial(chance, count, all_uses);
  }
  return chance >= 1 || random.uniform() < chance;
}

bool Process::evaluate_products() {
  const ReactionPlan& plan = plan_.reactions[reaction_];
  products_.clear();
  for (const Term product : plan.reaction->products) {
    const std::optional<Term> value = finder_.matching().evaluator.evaluate(product, bindings_);
    if (!value) return false;
    products_.push_back({*value});
  }
  if (!plan.reaction->batches.empty()) {
    if (!evaluate_batches(plan.batches, batch_matchers_[reaction_].batches)) return false;
    products_.insert(products_.end(), batch_.products.begin(), batch_.products.end());
  }
  if (plan.reaction->derived.empty()) return true;
  if (!evaluate_batches(plan.derived, batch_matchers_[reaction_].derived)) return false;
  add_derived();
  return true;
}

bool Process::evaluate_batches(const Reaction& part, std::unique_ptr<ReactionMatcher>& matcher) {
  if (!matcher) matcher = std::make_unique<ReactionMatcher>(finder_.matching(), part);
  matcher->start();
  for (std::size_t variable = 0; variable < bindings_.size(); ++variable)
    if (!bindings_[variable].is_variable()) matcher->bind(variable, bindings_[variable]);
  return matcher->next() && matcher->evaluate(batch_);
}

void Process::add_derived() {
  const std::span<const Need> taken =
      std::span(needs_).first(plan_.reactions[reaction_].reaction->taken.size());
  const bool is_alone = products_.empty() && batch_.products.size() == 1;
  absl::flat_hash_set<Term> added;
  for (const Counted& product : products_) added.insert(product.element);
  for (const Counted& derived : batch_.products) {
    const SpeciesId species = network_.find(derived.element);
    std::uint64_t left = species == no_id ? 0 : static_cast<std::uint64_t>(network_.species(species).count);
    for (const Need& need : taken) left -= need.species == species ? need.uses : 0;
    if (left == 0 && (is_alone || added.insert(derived.element).second)) products_.push_back(derived);
  }
}

void Process::commit(WayId way, Course& course) {
  if (std::exchange(changes_epoch_, network_.epoch()) != network_.epoch()) changes_.clear();
  const std::size_t first = changes_.size();
  add_changes();
  for (const Change& change : std::span(changes_).subspan(first))
    network_.change(change.species, change.difference);
  ++fired_[reaction_];

  // Unless it derives, the changes depend on nothing but the way's binding.
  const Reaction& reaction = *plan_.reactions[reaction_].reaction;
  Network::Way& fired = network_.way(way);
  if (reaction.derived.empty() && network_.kind(fired.kind).factors == 0 && !course.on_firing &&
      changes_.size() < no_id && plan_.switches.is_on(StochasticShortCut::cached_changes)) {
    fired.epoch = network_.epoch();
    fired.first_change = static_cast<std::uint32_t>(first);
    fired.changes = static_cast<std::uint32_t>(changes_.size() - first);
  } else {
    changes_.resize(first);
  }
  if (course.on_firing) announce(course);
  finder_.find_new_ways();
}

// One for each species, so that no count passes through zero or through its limit on the way.
void Process::add_changes() {
  const auto first = static_cast<std::ptrdiff_t>(changes_.size());
  for (std::size_t pattern = 0; pattern < plan_.reactions[reaction_].reaction->taken.size(); ++pattern)
    changes_.push_back({needs_[pattern].species, -static_cast<std::int64_t>(needs_[pattern].uses)});
  for (const auto& [element, count] : products_)
    changes_.push_back({finder_.intern(element), static_cast<std::int64_t>(count)});
  std::ranges::sort(changes_.begin() + first, changes_.end(), {}, &Change::species);
  auto kept = changes_.begin() + first;
  for (auto next = kept; next != changes_.end();) {
    const SpeciesId species = next->species;
    Tally sum = 0;
    for (; next != changes_.end() && next->species == species; ++next) sum += next->difference;
    if (sum > Term::largest_small) fail_on_count();
    if (sum != 0) *kept++ = {species, static_cast<std::int64_t>(sum)};
  }
  changes_.erase(kept, changes_.end());
}

void Process::announce(const Course& course) const {
  std::vector<Counted> met;
  met.reserve(needs_.size());
  for (const auto& [species, uses] : needs_)
    met.push_back({network_.species(species).element, std::max<std::uint64_t>(uses, 1)});
  const std::size_t taken = plan_.reactions[reaction_].reaction->taken.size();
  course.on_firing({.reaction = reaction_,
                    .replaced = std::span(met).first(taken),
                    .kept = std::span(met).subspan(taken),
                    .products = products_,
                    .time = course.time});
}

}  // namespace retort

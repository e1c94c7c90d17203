#include "theories/reactions/stochastic/way_finder.hpp"

#include <algorithm>
#include <utility>

#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/program/primitives.hpp"
#include "engine/language/program/printer.hpp"
#include "theories/multiset/strategies.hpp"
#include "theories/reactions/dependencies.hpp"
#include "theories/reactions/stochastic/tuning.hpp"

namespace retort {

WayFinder::WayFinder(const StagePlan& plan, Network& network, Classifier classify,
                     const MutationStrategy& strategy, StoreSwitches switches, Budget& budget)
    : plan_(plan),
      network_(network),
      classify_(std::move(classify)),
      matching_(plan.program, known_, strategy, budget, switches),
      index_(plan.searches, switches),
      states_(plan.reactions.size()),
      joins_(plan.searches.size()),
      single_bindings_(plan.most_variables) {
  for (std::size_t reaction = 0; reaction < states_.size(); ++reaction) {
    budget.check();
    add_kinds(reaction);
    if (plan.reactions[reaction].is_ground) add_ground_way(reaction);
  }
}

void WayFinder::add_kinds(std::size_t reaction) {
  const ReactionPlan& plan = plan_.reactions[reaction];
  State& state = states_[reaction];
  const auto patterns = static_cast<std::uint32_t>(plan.uses.size());
  const auto variables = static_cast<std::uint32_t>(plan.test.variables.size());
  state.listed = network_.add_kind({reaction, patterns, variables, 0, !plan.witnesses.empty()});
  state.pending = network_.add_kind({reaction, patterns});
  if (!plan.factoring) return;
  const std::vector<Factor>& factors = plan.factoring->factors;
  const auto keyed = static_cast<std::uint32_t>(std::ranges::count_if(factors, &Factor::has_key));
  const auto others = static_cast<std::uint32_t>(factors.size()) - keyed;
  state.whole = network_.add_kind({.reaction = reaction, .factors = others + std::min(keyed, 1U)});
  state.group = network_.add_kind({.reaction = reaction, .factors = keyed});
  state.first_factor = state.group + 1;
  for (const Factor& factor : factors)
    network_.add_kind({reaction, static_cast<std::uint32_t>(factor.patterns.size()), variables});
  if (plan_.switches.is_on(StochasticShortCut::late_factoring))
    state.factoring_threshold = tuning::fewest_factored_ways;
}

// No count is known yet, so what cannot be evaluated blindly is left pending.
void WayFinder::add_ground_way(std::size_t reaction) {
  const ReactionPlan& plan = plan_.reactions[reaction];
  needs_.clear();
  for (const Term element : plan.test.patterns()) {
    needs_.push_back({intern(element), plan.uses[needs_.size()]});
    network_.pin(needs_.back().species);
  }
  const std::vector<Term> unbound(plan.test.variables.size(), Term::variable(0));
  add_listed(reaction, unbound);
}

SpeciesId WayFinder::intern(Term element) {
  if (const SpeciesId known = network_.find(element); known != no_id) return known;
  const SpeciesId made =
      network_.add_species(element, classify_(element), any_may_fit({&element, 1}, plan_.forbidden));
  while (made >= slots_.size()) {
    slots_.push_back(no_slot);
    is_searched_.push_back(false);
  }
  new_species_.push_back(made);
  return made;
}

// They become known one by one, so each way is found from the last of its species. At first all ways are new,
// and one join finds them in a better order and with fewer indexes.
void WayFinder::find_new_ways() {
  const bool in_bulk =
      !std::exchange(has_searched_, true) && plan_.switches.is_on(StochasticShortCut::bulk_joins);
  if (in_bulk) known_.reserve(new_species_.size());
  for (const SpeciesId species : new_species_) {
    matching_.budget.check();
    find_ways_of(species, !in_bulk);
    if (!switching_.empty()) switch_forms();
  }
  new_species_.clear();
  if (!in_bulk) return;
  for (const ReactionPlan& reaction : plan_.reactions) {
    if (reaction.is_ground || plan_.is_single[reaction.search]) continue;
    join_for(reaction.search).start();
    take_matches(reaction.search, 0, no_slot);
  }
  switch_forms();
}

void WayFinder::switch_forms() {
  for (const std::size_t reaction : std::exchange(switching_, {}))
    rebuild(reaction, states_[reaction].roots.empty());
}

StoreJoin& WayFinder::join_for(std::size_t search) {
  if (!joins_[search]) joins_[search] = std::make_unique<StoreJoin>(matching_, plan_.searches[search]);
  return *joins_[search];
}

bool WayFinder::is_in_use(std::size_t search) const {
  const std::size_t reaction = plan_.origins[search];
  const State& state = states_[reaction];
  return !state.must_switch && (search == plan_.reactions[reaction].search) == state.roots.empty();
}

StoreSlot WayFinder::make_known(SpeciesId species) {
  StoreSlot& slot = slots_[species];
  if (slot != no_slot) return slot;
  slot = known_.add(network_.species(species).element, plan_.widest);
  if (slot == species_.size()) species_.emplace_back();
  species_[slot] = species;
  return slot;
}

void WayFinder::find_ways_of(SpeciesId species, bool seeds_joins) {
  const Term element = network_.species(species).element;
  is_searched_[species] = true;
  for (const std::size_t search : index_.reactions_for(element)) {
    if (!is_in_use(search)) continue;
    if (plan_.is_single[search]) {
      take_single(search, species);
      continue;
    }
    StoreJoin& join = join_for(search);
    for (std::size_t pattern = 0; pattern < join.patterns(); ++pattern) {
      if (!join.may_fill(pattern, element)) continue;
      const StoreSlot slot = make_known(species);
      if (!seeds_joins || join.repeats_earlier(pattern)) continue;
      join.start();
      join.fix(pattern, slot);
      take_matches(search, pattern, slot);
    }
  }
}

void WayFinder::list_all(std::size_t search) {
  const std::vector<Term> patterns = plan_.searches[search].patterns();
  for (SpeciesId species = 0; species < is_searched_.size() && is_in_use(search); ++species) {
    matching_.budget.check();
    if (!is_searched_[species]) continue;
    if (plan_.is_single[search]) {
      take_single(search, species);
    } else if (any_may_fit({&network_.species(species).element, 1}, patterns)) {
      make_known(species);
    }
  }
  if (plan_.is_single[search]) return;
  join_for(search).start();
  take_matches(search, 0, no_slot);
}

void WayFinder::take_single(std::size_t search, SpeciesId species) {
  const Reaction& single = plan_.searches[search];
  const Term pattern = (!single.taken.empty()  ? single.taken
                        : !single.kept.empty() ? single.kept
                                               : single.present)
                           .front();
  single_bindings_.undo(0);
  if (!single_bindings_.match(pattern, network_.species(species).element)) return;
  ++states_[plan_.origins[search]].usage.tried;
  std::optional bindings = single_bindings_.values().first(single.variables.size());
  try {
    for (const Term condition : single.conditions)
      if (matching_.evaluator.evaluate(condition, *bindings) != Term::boolean(true)) return;
  } catch (const Error&) {
    bindings.reset();
  }
  needs_.assign({{species, 0}});
  take_match(search, bindings);
}

void WayFinder::take_match(std::size_t search, std::optional<std::span<const Term>> bindings) {
  const std::size_t reaction = plan_.origins[search];
  const ReactionPlan& plan = plan_.reactions[reaction];
  if (search == plan.search) {
    for (std::size_t i = 0; i < needs_.size(); ++i) needs_[i].uses = plan.uses[i];
    add_listed(reaction, bindings);
    return consider_factoring(reaction);
  }
  const std::size_t factor = search - plan.search - 1;
  for (std::size_t i = 0; i < needs_.size(); ++i)
    needs_[i].uses = plan.uses[plan.factoring->factors[factor].patterns[i]];
  if (bindings && add_to_factor(reaction, factor, *bindings)) return;
  // Only the listed ways can tell whether that failure is one of the reaction.
  states_[reaction].factoring_threshold = SIZE_MAX;
  ask_to_switch(reaction);
}

void WayFinder::take_matches(std::size_t search, std::size_t pattern, StoreSlot slot) {
  const std::size_t reaction = plan_.origins[search];
  const ReactionPlan& plan = plan_.reactions[reaction];
  const State& state = states_[reaction];
  StoreJoin& join = join_for(search);
  const bool may_repeat =
      &matching_.strategy != &default_strategy() || (search == plan.search && !plan.is_direct);
  absl::flat_hash_set<std::vector<SpeciesId>> seen;
  const std::uint64_t tried_before = join.tried();
  std::uint64_t matches = 0;
  while (!state.must_switch) {
    bool has_failed = false;
    try {
      if (!join.next()) break;
    } catch (const Error&) {
      has_failed = true;  // In a condition, so all the patterns are filled.
    }
    ++matches;
    needs_.clear();
    for (std::size_t i = 0; i < join.patterns() && (i >= pattern || join.slot(i) != slot); ++i)
      needs_.push_back({species_[join.slot(i)], 0});
    if (needs_.size() < join.patterns()) continue;
    if (may_repeat) {
      std::vector<SpeciesId> filling(needs_.size());
      std::ranges::transform(needs_, filling.begin(), &Need::species);
      if (!seen.insert(std::move(filling)).second) continue;
    }
    take_match(search, has_failed ? std::nullopt : std::optional(join.bindings()));
  }
  std::uint64_t fruitless = join.tried() - tried_before;
  fruitless -= std::min(fruitless, (matches + 1) * join.patterns());
  network_.work().all += tuning::work_of_try * fruitless;
  network_.work().wasted += tuning::work_of_try * fruitless;
}

double WayFinder::as_number(Term value) const {
  if (value.is_small()) return static_cast<double>(value.as_small());
  return (value.is_real() ? value : apply_primitive(plan_.program, Primitive::to_float, {&value, 1}))
      .as_real();
}

std::optional<WayFinder::Found> WayFinder::evaluate(const Reaction& reaction,
                                                    std::span<const Term> bindings) {
  const auto value_of = [&](const std::vector<Term>& part, std::int64_t otherwise) {
    return part.empty() ? Term::small(otherwise) : matching_.evaluator.evaluate(part.front(), bindings);
  };
  const std::optional<Term> priority = value_of(reaction.priority, 0);
  const std::optional<Term> rate = priority ? value_of(reaction.rate, 1) : std::nullopt;
  if (!rate) return std::nullopt;
  const double number = as_number(*rate);
  if (number < 0)
    fail_running({},
                 fmt::format("its rate is {}, and a rate may not be negative", print(plan_.program, *rate)));
  return number > 0 ? std::optional(Found{number, *priority}) : std::nullopt;
}

void WayFinder::add_listed(std::size_t reaction, std::optional<std::span<const Term>> bindings) {
  const ReactionPlan& plan = plan_.reactions[reaction];
  const State& state = states_[reaction];
  try {
    if (bindings && plan.is_direct) {
      if (const std::optional<Found> found = evaluate(*plan.reaction, *bindings))
        network_.add_way(state.listed, network_.level(found->priority), found->rate, needs_, *bindings);
      return;
    }
    if (network_.is_possible(needs_)) return add_tested(reaction, scratch_);
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): `resolve` meets it again, if it matters.
  }
  network_.add_way(state.pending, network_.pending(), 1, needs_, {});
}

StoreJoin& WayFinder::start_test(std::size_t reaction, std::span<const Need> needs) {
  std::unique_ptr<StoreJoin>& test = states_[reaction].test;
  if (!test) test = std::make_unique<StoreJoin>(matching_, plan_.reactions[reaction].test);
  test->start();
  for (std::size_t pattern = 0; pattern < needs.size(); ++pattern)
    test->fix(pattern, make_known(needs[pattern].species));
  return *test;
}

void WayFinder::add_tested(std::size_t reaction, std::vector<Term>& bindings) {
  StoreJoin& test = start_test(reaction, needs_);
  const auto copy_bindings = [&] { bindings.assign(test.bindings().begin(), test.bindings().end()); };
  std::vector<std::pair<Found, std::vector<Term>>> ways;
  absl::flat_hash_set<std::vector<Term>> seen;
  try {
    while (test.next()) {
      copy_bindings();
      if (!seen.insert(bindings).second) continue;
      if (const std::optional<Found> found = evaluate(*plan_.reactions[reaction].reaction, bindings))
        ways.emplace_back(*found, bindings);
    }
  } catch (const Error&) {
    copy_bindings();
    throw;
  }
  for (const auto& [found, values] : ways)
    network_.add_way(states_[reaction].listed, network_.level(found.priority), found.rate, needs_, values);
}

void WayFinder::resolve(WayId pending, std::vector<Term>& bindings) {
  const std::size_t reaction = network_.kind(network_.way(pending).kind).reaction;
  needs_.clear();
  for (const std::uint64_t uses : plan_.reactions[reaction].uses)
    needs_.push_back({network_.species_at(pending, needs_.size()), uses});
  add_tested(reaction, bindings);
  network_.remove_way(pending);
}

bool WayFinder::holds(std::size_t reaction, std::span<const Need> needs, std::vector<Term>& bindings) {
  StoreJoin& test = start_test(reaction, needs);
  if (!test.next()) return false;
  bindings.assign(test.bindings().begin(), test.bindings().end());
  return true;
}

void WayFinder::collect_garbage(std::uint64_t draws) {
  const auto [all, wasted] = std::exchange(network_.work(), {});
  excess_ += wasted;
  excess_ -= std::min(excess_, tuning::waste_per_use * (all - wasted + tuning::work_of_draw * draws));
  if (excess_ > tuning::work_of_sweeping * network_.litter() || network_.is_littered() ||
      !plan_.switches.is_on(StochasticShortCut::extinct_species))
    sweep();
}

void WayFinder::sweep() {
  excess_ = 0;
  network_.sweep([&](SpeciesId species) {
    is_searched_[species] = false;
    if (const StoreSlot slot = std::exchange(slots_[species], no_slot); slot != no_slot)
      known_.remove(slot, plan_.widest);
  });
  for (const std::size_t reaction : factored_) drop_empty_groups(reaction);
}

WayFinder::Usage WayFinder::usage(std::size_t reaction) const {
  const State& state = states_[reaction];
  Usage usage = state.usage;
  usage.most_ways = network_.kind(state.listed).ways.size();
  for (std::size_t search = plan_.reactions[reaction].search;
       search < joins_.size() && plan_.origins[search] == reaction; ++search)
    if (joins_[search]) usage.tried += joins_[search]->tried();
  return usage;
}

}  // namespace retort

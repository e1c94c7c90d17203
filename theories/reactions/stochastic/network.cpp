#include "theories/reactions/stochastic/network.hpp"

#include <algorithm>
#include <bit>
#include <new>
#include <utility>

#include "theories/reactions/stochastic/tuning.hpp"

namespace retort {
namespace {

/// The number of the first of so many more items.
template <typename Items>
std::uint32_t grow(Items& items, std::size_t more) {
  const std::size_t first = items.size();
  if (first + more >= no_id) throw std::bad_alloc();
  for (std::size_t i = 0; i < more; ++i) items.push_back({});
  return static_cast<std::uint32_t>(first);
}

template <typename Item>
Item take_last(std::vector<Item>& items) {
  const Item last = items.back();
  items.pop_back();
  return last;
}

}  // namespace

double times_binomial(double scale, std::uint64_t count, std::uint64_t uses) {
  if (count < uses || scale == 0) return 0;
  // Up to the half, each factor is at least 1 and most are large, so the loop soon ends or saturates.
  const std::uint64_t factors = std::min(uses, count - uses);
  for (std::uint64_t i = 0; i < factors && scale < greatest_propensity; ++i)
    scale = scale * static_cast<double>(count - i) / static_cast<double>(i + 1);
  return std::min(scale, greatest_propensity);
}

Network::Network(StochasticSwitches switches)
    : switches_(switches), species_{{.count = 1}}, next_litter_check_(tuning::most_extinct_species) {}

void Network::reserve(std::size_t species) {
  species_.reserve(species + 1);
  ids_.reserve(species);
}

SpeciesId Network::find(Term element) const {
  const auto found = ids_.find(element);
  return found == ids_.end() ? no_id : found->second;
}

std::int64_t Network::count_of(Term element) const {
  const SpeciesId id = find(element);
  return id == no_id ? 0 : species_[id].count;
}

SpeciesId Network::add_species(Term element, std::uint32_t group, bool is_witness) {
  const SpeciesId id = free_species_.empty() ? grow(species_, 1) : take_last(free_species_);
  species_[id] = {
      .group = group, .element = element, .is_witness = is_witness, .was_present = species_[id].was_present};
  ids_.emplace(element, id);
  if (group >= tallies_.size()) tallies_.resize(std::size_t{group} + 1);
  return id;
}

void Network::assign(std::span<const Need> counts) {
  assigned_.resize(species_.size());
  for (const auto [id, count] : counts) {
    if (count > static_cast<std::uint64_t>(Term::largest_small - assigned_[id])) fail_on_count();
    assigned_[id] += static_cast<std::int64_t>(count);
  }
  std::erase_if(present_, [&](SpeciesId id) {
    if (assigned_[id] != 0) return false;
    if (species_[id].count != 0) change(id, -species_[id].count);
    species_[id].was_present = false;
    return true;
  });
  for (const Need& need : counts)
    if (const std::int64_t count = std::exchange(assigned_[need.species], 0);
        count != 0 && count != species_[need.species].count)
      change(need.species, count - species_[need.species].count);
}

std::vector<Counted> Network::elements() const {
  std::vector<Counted> all;
  for (const SpeciesId id : present_)
    if (species_[id].count > 0)
      all.push_back({species_[id].element, static_cast<std::uint64_t>(species_[id].count)});
  return all;
}

void Network::note_crossing(SpeciesId id) {
  Species& crossed = species_[id];
  if (crossed.is_witness) changed_witnesses_.push_back(crossed.element);
  if (crossed.count > 0) {
    if (!std::exchange(crossed.was_present, true)) present_.push_back(id);
    return;
  }
  if (!crossed.is_pinned && !std::exchange(crossed.was_extinct, true)) {
    extinct_.push_back(id);
    litter_ += 1 + crossed.degree;
  }
  if (!std::exchange(crossed.has_sleepers, false)) return;
  const auto sleepers = sleepers_.extract(id);
  for (const WayId sleeper : sleepers.mapped()) {
    if (ways_[sleeper].pool == nullptr) continue;
    ways_[sleeper].scale = ways_[sleeper].rate;
    update(sleeper);
  }
}

void Network::sleep_until_gone(WayId id, SpeciesId witness) {
  assert(species_[witness].count > 0);
  species_[witness].has_sleepers = true;
  std::vector<WayId>& sleepers = sleepers_[witness];
  // A way that was woken by another species, or removed, comes again.
  if (sleepers.size() == sleepers.capacity()) {
    std::ranges::sort(sleepers);
    sleepers.erase(std::ranges::unique(sleepers).begin(), sleepers.end());
    sleepers.reserve(2 * sleepers.size());
  }
  sleepers.push_back(id);
  ways_[id].scale = 0;
  update(id);
}

KindId Network::add_kind(Kind kind) {
  kinds_.push_back(std::move(kind));
  return static_cast<KindId>(kinds_.size() - 1);
}

bool Network::is_possible(std::span<const Need> needs) const {
  return std::ranges::all_of(needs, [&](const Need& need) {
    std::uint64_t uses = 0;
    for (const Need& other : needs) uses = add_counts(uses, other.species == need.species ? other.uses : 0);
    return static_cast<std::uint64_t>(species_[need.species].count) >= std::max<std::uint64_t>(uses, 1);
  });
}

WayId Network::allocate(KindId kind, Pool& pool, double rate) {
  Kind& sizes = kinds_[kind];
  if (sizes.free_ways.empty()) {
    const WayId made = grow(ways_, 1);
    ways_[made].first_link = grow(links_, sizes.patterns);
    ways_[made].first_value =
        sizes.factors > 0 ? grow(factors_, sizes.factors) : grow(values_, sizes.variables);
    sizes.ways.push_back(made);
    sizes.free_ways.push_back(made);
  }
  const WayId id = take_last(sizes.free_ways);
  const std::uint32_t place = pool.free_places.empty() ? grow(pool.ways, 1) : take_last(pool.free_places);
  pool.weights.make_room(pool.ways.size());
  pool.ways[place] = id;
  Way& way = ways_[id];
  way = {.scale = rate,
         .pool = &pool,
         .place = place,
         .kind = kind,
         .rate = rate,
         .first_link = way.first_link,
         .first_value = way.first_value};
  return id;
}

WayId Network::add_way(KindId kind, Pool& pool, double rate, std::span<const Need> needs,
                       std::span<const Term> values) {
  assert(rate > 0 && needs.size() == kinds_[kind].patterns && values.size() == kinds_[kind].variables);
  const WayId id = allocate(kind, pool, rate);
  Way& way = ways_[id];
  std::ranges::copy(values, values_.begin() + way.first_value);
  link(id, needs);
  if (switches_.is_on(StochasticShortCut::pair_formula)) choose_formula(way);
  update(id);
  work_.all += tuning::work_of_way;
  work_.wasted += pool.weights[way.place] == 0 ? tuning::work_of_way : 0;
  return id;
}

WayId Network::add_product(KindId kind, Pool& pool) {
  const WayId id = allocate(kind, pool, 1);
  for (std::size_t factor = 0; factor < kinds_[kind].factors; ++factor) factor_of(id, factor).owner = id;
  return id;
}

void Network::link(WayId id, std::span<const Need> needs) {
  const std::uint32_t first = ways_[id].first_link;
  for (std::uint32_t i = 0; i < needs.size(); ++i) {
    Species& needed = species_[needs[i].species];
    if (needed.first_link != no_id && links_[needed.first_link].way == id) {
      links_[needed.first_link].uses = add_counts(links_[needed.first_link].uses, needs[i].uses);
      links_[first + i] = {.species = needs[i].species};
      continue;
    }
    links_[first + i] = {id, needed.first_link, no_id, needs[i].species, needs[i].uses};
    if (needed.first_link != no_id) links_[needed.first_link].previous = first + i;
    needed.first_link = first + i;
    ++needed.degree;
  }
}

// It serves where the binomials come to n, n m or n (n - 1) / 2, and no counts can make them saturate.
void Network::choose_formula(Way& way) {
  constexpr double greatest_pair = 0x1p124;
  std::array<SpeciesId, 2> reactants{unit, unit};
  std::size_t found = 0;
  for (const Link& each : std::span(links_).subspan(way.first_link, kinds_[way.kind].patterns)) {
    if (each.way == no_id) continue;
    if (each.uses == 0 || each.uses > reactants.size() - found) return;
    for (std::uint64_t use = 0; use < each.uses; ++use) reactants[found++] = each.species;
  }
  if (found == 0 || way.rate > greatest_propensity / greatest_pair) return;
  way.first = reactants[0];
  way.second = reactants[1];
  if (way.first == way.second) way.scale = way.rate /= 2;
}

double Network::propensity(const Way& way) const {
  const Kind& sizes = kinds_[way.kind];
  double weight = std::min(way.scale, greatest_propensity);
  for (const Link& each : std::span(links_).subspan(way.first_link, sizes.patterns)) {
    const std::int64_t count = species_[each.species].count;
    if (count == 0) return 0;
    if (each.uses != 0 && count != 1) {
      weight = times_binomial(weight, static_cast<std::uint64_t>(count), each.uses);
    } else if (each.uses > 1) {
      return 0;
    }
  }
  for (std::size_t factor = 0; factor < sizes.factors; ++factor)
    weight = std::min(weight * factors_[way.first_value + factor].total(), greatest_propensity);
  return weight;
}

void Network::remove_way(WayId id) {
  Way& way = ways_[id];
  for (const Link& each : std::span(links_).subspan(way.first_link, kinds_[way.kind].patterns)) {
    if (each.way == no_id) continue;
    (each.previous == no_id ? species_[each.species].first_link : links_[each.previous].next) = each.next;
    if (each.next != no_id) links_[each.next].previous = each.previous;
    --species_[each.species].degree;
  }
  kinds_[way.kind].free_ways.push_back(id);
  Pool& pool = *std::exchange(way.pool, nullptr);
  pool.free_places.push_back(way.place);
  if (pool.weights[way.place] != 0) {
    pool.weights.set(way.place, 0);
    if (!pool.is_quiet) announce(pool);
  }
  if (pool.is_empty() && pool.owner == no_id && &pool != &pending_) drop_level(pool);
}

void Network::remove_ways(KindId kind) {
  for (const WayId id : kinds_[kind].ways)
    if (ways_[id].pool != nullptr) remove_way(id);
}

void Network::announce(Pool& pool) {
  if (pool.owner != no_id) return update(pool.owner);
  least_ = nullptr;
  if (&pool == &pending_) return;
  active_levels_.emplace(pool.priority, &pool);
  pool.is_quiet = true;
}

Pool& Network::level(Term priority) {
  Pool*& found = levels_[priority];
  if (found == nullptr) {
    found = free_levels_.empty() ? &level_pools_.emplace_back() : take_last(free_levels_);
    found->priority = priority;
  }
  return *found;
}

void Network::drop_level(Pool& level) {
  levels_.erase(level.priority);
  active_levels_.erase(level.priority);
  level.is_quiet = false;
  least_ = nullptr;
  free_levels_.push_back(&level);
}

Pool* Network::find_least_level() {
  if (pending_.total() > 0) return &pending_;
  for (; !active_levels_.empty(); active_levels_.erase(active_levels_.begin())) {
    least_ = active_levels_.begin()->second;
    if (least_->total() > 0) return least_;
    least_->is_quiet = false;
  }
  return least_ = nullptr;
}

bool Network::is_littered() {
  if (extinct_.size() < next_litter_check_) return false;
  const auto extinct = static_cast<std::size_t>(
      std::ranges::count_if(extinct_, [&](SpeciesId id) { return species_[id].count == 0; }));
  next_litter_check_ = extinct_.size() + extinct_.size() / 2;
  return extinct >= tuning::most_extinct_species && 2 * extinct > ids_.size();
}

void Network::sweep(const std::function<void(SpeciesId)>& on_removal) {
  const std::size_t known = ids_.size();
  for (const SpeciesId id : extinct_) {
    Species& extinct = species_[id];
    extinct.was_extinct = false;
    if (extinct.count != 0) continue;
    on_removal(id);
    while (extinct.first_link != no_id) remove_way(links_[extinct.first_link].way);
    ids_.erase(extinct.element);
    free_species_.push_back(id);
  }
  extinct_.clear();
  litter_ = 0;
  next_litter_check_ = tuning::most_extinct_species;
  if (ids_.size() != known) ++epoch_;
}

}  // namespace retort

// The reaction network of one stage, as far as a run has met it: species with their counts, and the ways in
// which reactions apply to them, with their propensities.
//
// A *species* is one different element. A *way* is one binding of a reaction's variables. Its propensity is
// its rate, times a binomial coefficient for each species that it uses. Each species links the ways that need
// it, which is the dependency graph of Gibson and Bruck: a change of a count updates only those.
//
// Every way lies in a *pool*, which is a sum tree. There is a pool, or *level*, for each priority. A way may
// also stand for a product of pools, and its propensity is then the product of their totals: see
// factoring.hpp. The network knows nothing of patterns; way_finder.hpp fills it.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <span>
#include <vector>

#include <absl/container/btree_map.h>
#include <absl/container/flat_hash_map.h>

#include "engine/tables/contents.hpp"
#include "theories/reactions/batch.hpp"
#include "theories/reactions/stochastic/short_cuts.hpp"
#include "theories/reactions/stochastic/sum_tree.hpp"

namespace retort {

using SpeciesId = std::uint32_t;
using WayId = std::uint32_t;
using KindId = std::uint32_t;
constexpr std::uint32_t no_id = UINT32_MAX;

/// A sum of counts of 63 bits.
using Tally = __int128_t;

/// Propensities saturate here, so that their sums are finite.
constexpr double greatest_propensity = 1e280;

/// `scale` times `count` choose `uses`, or the greatest propensity if that is less.
double times_binomial(double scale, std::uint64_t count, std::uint64_t uses);

/// What a pattern asks of its species. A pattern of `given` uses no copy, but one must be there.
struct Need {
  SpeciesId species;
  std::uint64_t uses;
};

struct Pool {
  SumTree weights;
  std::vector<WayId> ways;  ///< By place.
  std::vector<std::uint32_t> free_places;
  WayId owner = no_id;  ///< The way of which it is a factor.
  Term priority;        ///< Of a level.
  /// It is a level that is known to be active, so nobody need hear of a change.
  bool is_quiet = false;

  double total() const { return weights.total(); }
  bool is_empty() const { return ways.size() == free_places.size(); }
  WayId draw(double share) const { return ways[weights.find(share)]; }
};

class Network {
 public:
  struct Species {
    std::int64_t count = 0;
    std::uint32_t first_link = no_id;
    std::uint32_t group = 0;  ///< Its tally.
    Term element;
    std::uint32_t degree = 0;  ///< The number of its links.
    bool is_pinned = false;    ///< It is never swept.
    bool is_witness = false;   ///< It may fit an `unless`.
    bool has_sleepers = false;
    bool was_present = false;  ///< It is in `present_`.
    bool was_extinct = false;  ///< It is in `extinct_`.
  };

  struct Way {
    double scale = 0;  ///< `rate`, or 0 while it sleeps.
    /// For the pair formula. `first` is `no_id` if that does not serve.
    SpeciesId first = no_id;
    SpeciesId second = no_id;
    Pool* pool = nullptr;  ///< Null once it is removed.
    std::uint32_t place = 0;
    KindId kind = 0;
    // The process's cache, which holds while `epoch` is the network's.
    std::uint64_t epoch = 0;
    std::uint32_t first_change = 0;
    std::uint32_t changes = 0;

    double rate = 0;
    std::uint32_t first_link = 0;
    std::uint32_t first_value = 0;
  };

  /// Ways of one kind have the same sizes, and so can take over each other's room.
  struct Kind {
    std::size_t reaction = 0;
    std::uint32_t patterns = 0;
    std::uint32_t variables = 0;
    std::uint32_t factors = 0;
    bool is_guarded = false;  ///< A draw must be tested for absences.
    std::vector<WayId> ways;  ///< With those that are free.
    std::vector<WayId> free_ways;

    std::size_t size() const { return ways.size() - free_ways.size(); }
  };

  /// Updates of propensities since they were last reset, and those among them of impossible ways.
  struct Work {
    std::uint64_t all = 0;
    std::uint64_t wasted = 0;
  };

  explicit Network(StochasticSwitches switches);
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  // Species.

  const Species& species(SpeciesId id) const { return species_[id]; }
  /// All numbers are below this, and some are not in use.
  std::size_t species_bound() const { return species_.size(); }
  void reserve(std::size_t species);
  /// `no_id` if it is not known.
  SpeciesId find(Term element) const;
  std::int64_t count_of(Term element) const;
  /// The element is not known yet. Its count starts at 0.
  SpeciesId add_species(Term element, std::uint32_t group, bool is_witness);
  void pin(SpeciesId id) { species_[id].is_pinned = true; }
  /// Throws a runtime `Error` if the count would not fit in 63 bits.
  [[gnu::always_inline]] void change(SpeciesId id, std::int64_t difference);
  /// Sets these counts, which add up for a species that is repeated, and every other to 0.
  void assign(std::span<const Need> counts);
  std::vector<Counted> elements() const;
  /// By group: the sum of its species' counts.
  std::span<const Tally> tallies() const { return tallies_; }
  /// The witnesses that have come or gone since this was last cleared.
  std::vector<Term>& changed_witnesses() { return changed_witnesses_; }

  // Ways.

  KindId add_kind(Kind kind);
  const Kind& kind(KindId id) const { return kinds_[id]; }
  Way& way(WayId id) { return ways_[id]; }
  /// Whether there are enough copies now.
  bool is_possible(std::span<const Need> needs) const;
  /// There is a need for each of the kind's patterns, and a value for each variable.
  WayId add_way(KindId kind, Pool& pool, double rate, std::span<const Need> needs,
                std::span<const Term> values);
  /// A way that is the product of new, empty pools.
  WayId add_product(KindId kind, Pool& pool);
  /// The pools of a product must be empty.
  void remove_way(WayId id);
  void remove_ways(KindId kind);
  SpeciesId species_at(WayId id, std::size_t pattern) const {
    return links_[ways_[id].first_link + pattern].species;
  }
  std::span<const Term> values_of(WayId id) const {
    return std::span(values_).subspan(ways_[id].first_value, kinds_[ways_[id].kind].variables);
  }
  Pool& factor_of(WayId id, std::size_t factor) { return factors_[ways_[id].first_value + factor]; }
  /// The way has no propensity until that species is gone. It may be woken sooner.
  void sleep_until_gone(WayId id, SpeciesId witness);

  // Levels.

  Pool& level(Term priority);
  /// The level before all others, for ways that must be evaluated before time may pass.
  Pool& pending() { return pending_; }
  /// The first level that has any propensity; null if there is none.
  Pool* least_level() { return least_ != nullptr && least_->total() > 0 ? least_ : find_least_level(); }

  // Garbage.

  Work& work() { return work_; }
  /// About how many species and ways a sweep would remove.
  std::uint64_t litter() const { return litter_; }
  /// Whether extinct species take most of the memory.
  bool is_littered();
  /// Removes the extinct species with their ways, and tells of each before it goes.
  void sweep(const std::function<void(SpeciesId)>& on_removal);
  /// Changes whenever a species' number may have become another's.
  std::uint64_t epoch() const { return epoch_; }

 private:
  /// One pattern of one way. Only the first for each of the way's species is in that species' list, and has
  /// all the uses.
  struct Link {
    WayId way = no_id;
    std::uint32_t next = no_id;
    std::uint32_t previous = no_id;
    SpeciesId species = 0;
    std::uint64_t uses = 0;
  };

  /// Always has one copy, and so stands in for a reactant that a way does not have.
  static constexpr SpeciesId unit = 0;

  WayId allocate(KindId kind, Pool& pool, double rate);
  void link(WayId id, std::span<const Need> needs);
  void choose_formula(Way& way);
  [[gnu::always_inline]] void update(WayId id);
  double propensity(const Way& way) const;
  void announce(Pool& pool);
  void note_crossing(SpeciesId id);
  Pool* find_least_level();
  void drop_level(Pool& level);

  const StochasticSwitches switches_;
  Buffer<Species> species_;
  std::vector<SpeciesId> free_species_;
  absl::flat_hash_map<Term, SpeciesId> ids_;
  std::vector<Tally> tallies_;
  // Each has all such species, and perhaps some that no longer are.
  std::vector<SpeciesId> present_;
  std::vector<SpeciesId> extinct_;
  std::vector<std::int64_t> assigned_;  // By species; all 0 between calls.
  std::vector<Term> changed_witnesses_;
  absl::flat_hash_map<SpeciesId, std::vector<WayId>> sleepers_;

  std::vector<Kind> kinds_;
  Buffer<Way> ways_;
  Buffer<Link> links_;
  Buffer<Term> values_;
  std::deque<Pool> factors_;

  Pool pending_;
  std::deque<Pool> level_pools_;
  std::vector<Pool*> free_levels_;
  absl::btree_map<Term, Pool*, TermLess> levels_;
  absl::btree_map<Term, Pool*, TermLess> active_levels_;  // And perhaps some that no longer are.
  Pool* least_ = nullptr;

  Work work_;
  std::uint64_t litter_ = 0;
  std::size_t next_litter_check_;
  std::uint64_t epoch_ = 1;
};

inline void Network::update(WayId id) {
  const Way& way = ways_[id];
  // Two copies of one species can be chosen in n (n - 1) / 2 ways, and the half is in the scale.
  const double weight =
      way.first == no_id
          ? propensity(way)
          : way.scale * static_cast<double>(species_[way.first].count) *
                static_cast<double>(species_[way.second].count - (way.first == way.second ? 1 : 0));
  Pool& pool = *way.pool;
  ++work_.all;
  if (weight == pool.weights[way.place]) {
    work_.wasted += weight == 0 ? 1 : 0;
    return;
  }
  pool.weights.set(way.place, weight);
  if (!pool.is_quiet) announce(pool);
}

inline void Network::change(SpeciesId id, std::int64_t difference) {
  Species& changed = species_[id];
  const std::int64_t before = changed.count;
  const std::int64_t after = before + difference;
  assert(after >= 0 && difference != 0);
  if (after > Term::largest_small) fail_on_count();
  changed.count = after;
  tallies_[changed.group] += difference;
  for (std::uint32_t at = changed.first_link; at != no_id; at = links_[at].next) update(links_[at].way);
  if (before == 0 || after == 0) note_crossing(id);
}

}  // namespace retort

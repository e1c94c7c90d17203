// Finds the ways of a stage's reactions, and keeps the network complete as species come.
//
// Joins run on a store of the *known* species, extinct ones included, in which each has copies enough for any
// reaction. So the ways of a species are found once, when it is new, and no change of a count needs a join.
//
// Such a way may never be possible, and its expressions must then neither fail nor loop. If they might loop,
// or do fail, the way is *pending*: it is evaluated when it first has its copies, before any time passes.
//
// A reaction is either *listed*, with all its ways in the network, or *factored* as in factoring.hpp. It is
// factored when it has many ways, and listed again when too many draws are rejected. That also shows when
// only impossible draws are left.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "theories/reactions/schedules/reaction_index.hpp"
#include "theories/reactions/stochastic/network.hpp"
#include "theories/reactions/stochastic/stage_plan.hpp"
#include "theories/reactions/store/store_join.hpp"

namespace retort {

/// The group in whose tally an element's copies count.
using Classifier = std::function<std::uint32_t(Term)>;

class WayFinder {
 public:
  /// How a reaction has been handled so far.
  struct Usage {
    std::uint64_t tried = 0;  ///< Elements offered to its joins, and rejected draws.
    std::size_t most_ways = 0;
    bool was_factored = false;
  };

  WayFinder(const StagePlan& plan, Network& network, Classifier classify, const MutationStrategy& strategy,
            StoreSwitches switches, Budget& budget);

  /// The element's species. A new one has no ways until `find_new_ways`.
  SpeciesId intern(Term element);
  void find_new_ways();

  /// Replaces a pending way, which is possible now, by those that it stands for. If an expression fails, it
  /// throws and leaves the way, and `bindings` has what was bound by then.
  void resolve(WayId pending, std::vector<Term>& bindings);
  /// Tests the conditions on these species, which fill the patterns in at most one way.
  bool holds(std::size_t reaction, std::span<const Need> needs, std::vector<Term>& bindings);
  /// For a way of a factor.
  const Factor& factor_of(WayId way) const;
  /// A draw of a factored reaction was impossible, after so many firings of any reaction.
  void note_rejection(std::size_t reaction, std::uint64_t firings);

  /// Sweeps the extinct species, if they have cost more time or memory than they are likely to save.
  void collect_garbage(std::uint64_t draws);

  MatchContext& matching() { return matching_; }
  Usage usage(std::size_t reaction) const;

 private:
  /// A summand, and a value of the key.
  using GroupKey = std::pair<std::size_t, Term>;
  struct State {
    KindId listed = 0;
    KindId pending = 0;
    // Of a reaction that has a factoring.
    KindId whole = 0;
    KindId group = 0;  // The product of the factors for one value of the key.
    KindId first_factor = 0;
    std::vector<WayId> roots;  // While it is factored: for each summand, a way of the kind `whole`.
    std::vector<std::pair<GroupKey, WayId>> groups;
    absl::flat_hash_map<GroupKey, WayId> groups_by_key;
    std::size_t factoring_threshold = 0;
    std::uint64_t rejections = 0;
    std::uint64_t last_rejection = 0;
    bool must_switch = false;  // Between listed and factored.

    std::unique_ptr<StoreJoin> test;
    Usage usage;
  };
  struct Found {
    double rate;
    Term priority;
  };

  void add_kinds(std::size_t reaction);
  void add_ground_way(std::size_t reaction);
  StoreJoin& join_for(std::size_t search);
  bool is_in_use(std::size_t search) const;
  StoreSlot make_known(SpeciesId species);
  /// Unless `seeds_joins`, it only makes the species known to them.
  void find_ways_of(SpeciesId species, bool seeds_joins);
  void switch_forms();
  /// Among all the species that have been searched.
  void list_all(std::size_t search);
  void take_single(std::size_t search, SpeciesId species);
  /// Takes each match of the search just begun, but none that has the slot in a pattern before `pattern`.
  void take_matches(std::size_t search, std::size_t pattern, StoreSlot slot);
  /// These two take the match in `needs_`. There are no bindings if its conditions have failed.
  void take_match(std::size_t search, std::optional<std::span<const Term>> bindings);
  void add_listed(std::size_t reaction, std::optional<std::span<const Term>> bindings);
  /// False if the factor's share of the rate fails, or is not a number that can be multiplied in.
  bool add_to_factor(std::size_t reaction, std::size_t factor, std::span<const Term> bindings);
  Pool& pool_for(std::size_t reaction, std::size_t factor, std::size_t summand,
                 std::span<const Term> bindings);
  void drop_empty_groups(std::size_t reaction);
  StoreJoin& start_test(std::size_t reaction, std::span<const Need> needs);
  void add_tested(std::size_t reaction, std::vector<Term>& bindings);
  /// Nothing if the way cannot fire.
  std::optional<Found> evaluate(const Reaction& reaction, std::span<const Term> bindings);
  double as_number(Term value) const;
  void ask_to_switch(std::size_t reaction);
  void consider_factoring(std::size_t reaction);
  /// Drops all the reaction's ways, and finds them again in that form.
  void rebuild(std::size_t reaction, bool is_factored);
  std::size_t ways_of_factors(std::size_t reaction) const;
  void sweep();

  const StagePlan& plan_;
  Network& network_;
  Classifier classify_;
  CountedStore known_;
  MatchContext matching_;
  ReactionIndex index_;
  std::vector<State> states_;
  std::vector<std::unique_ptr<StoreJoin>> joins_;  // By search, once it is needed.
  std::vector<StoreSlot> slots_;                   // By species; `no_slot` if no join needs it.
  std::vector<bool> is_searched_;                  // By species.
  bool has_searched_ = false;
  std::uint64_t excess_ = 0;  // Of wasted work, since the last sweep.
  GroundBindings single_bindings_;
  std::vector<SpeciesId> species_;  // By slot.
  std::vector<SpeciesId> new_species_;
  // Reactions.
  std::vector<std::size_t> switching_;
  std::vector<std::size_t> factored_;

  std::vector<Need> needs_;
  std::vector<Term> scratch_;
};

}  // namespace retort

// Runs one stage as a Markov jump process, by Gillespie's direct method.
//
// The time to the next draw is exponential in the total propensity of the least priority that has any, and a
// way is drawn in proportion to its own. The draw is rejected if an absence has a witness, a product has no
// value, or the factors of a factored reaction do not go together. Then only the clock moves. If all the ways
// of a priority turn out so, it never held the others back, and the clock returns to the last firing.
//
// A way that has fired remembers its changes to the counts. Its next firing adds those and updates the
// propensities that depend on them, with no matching, evaluating or hashing.
#pragma once

#include <memory>
#include <vector>

#include "theories/reactions/report.hpp"
#include "theories/reactions/stochastic/random_stream.hpp"
#include "theories/reactions/stochastic/way_finder.hpp"
#include "theories/reactions/stochastic/witnesses.hpp"
#include "theories/reactions/store/matcher.hpp"

namespace retort {

/// What a run takes from stage to stage.
struct Course {
  RandomStream random;
  double time = 0;  ///< Of the last firing.
  double until = 0;
  std::uint64_t steps = 0;

  /// Is called before a firing that is later than `alarm`, or whose number is above `quota`, with its time.
  /// It moves those two on, and may throw `Stopped`. If the time is past `until`, the firing does not happen.
  std::function<void(double time)> on_alarm;
  double alarm = 0;  ///< At most `until`.
  std::uint64_t quota = 0;
  std::function<void(const Firing&)> on_firing;  ///< May be empty.
};

/// It serves one run after another, and keeps the ways that it has found. Which run a stream of random
/// numbers gives therefore depends on the earlier ones. After it has thrown, only its counts and reports may
/// be read.
class Process {
 public:
  Process(const StagePlan& plan, Classifier classify, const MutationStrategy& strategy,
          StoreSwitches switches, Budget& budget);

  /// Replaces the multiset.
  void load(std::span<const Counted> elements);
  /// True once no reaction can fire; false if the next would after `until`. Throws `Stopped` at a limit, and
  /// a `ReactionFailure`.
  bool run(Course& course);

  const Network& network() const { return network_; }
  std::uint64_t fired(std::size_t reaction) const { return fired_[reaction]; }
  WayFinder::Usage usage(std::size_t reaction) const { return finder_.usage(reaction); }
  const MutationCounters& counters() { return finder_.matching().counters; }

 private:
  struct Change {
    SpeciesId species;
    std::int64_t difference;
  };
  /// Evaluate `batches` and `derived`, for a reaction that has any.
  struct BatchMatchers {
    std::unique_ptr<ReactionMatcher> batches;
    std::unique_ptr<ReactionMatcher> derived;
  };

  bool fire_all(Course& course);
  void upkeep();
  void resolve(WayId pending);
  [[noreturn]] void fail_on_saturation(WayId way);
  /// Reads a way into `reaction_`, `needs_` and `bindings_`.
  void read(WayId way);

  /// Whether the drawn way can fire, in which case `products_` has what it adds unless it remembers. A
  /// failure after the end of the run is none.
  bool prepare(WayId way, Course& course, bool is_late);
  bool prepare_listed(WayId way);
  bool prepare_factored(WayId root, RandomStream& random);
  void draw_factors(WayId product, RandomStream& random);
  bool has_enough_copies(RandomStream& random) const;
  bool evaluate_products();
  bool evaluate_batches(const Reaction& part, std::unique_ptr<ReactionMatcher>& matcher);
  /// Adds to `products_` what the reaction derives and would be absent.
  void add_derived();
  /// Fires what `prepare` has accepted.
  void commit(WayId way, Course& course);
  void add_changes();
  void announce(const Course& course) const;

  const StagePlan& plan_;
  Budget& budget_;
  Network network_;
  WayFinder finder_;
  Witnesses witnesses_;
  std::vector<BatchMatchers> batch_matchers_;  // By reaction.
  std::vector<std::uint64_t> fired_;           // By reaction.
  std::uint64_t firings_ = 0;
  std::uint32_t draws_to_upkeep_ = 1;
  std::vector<Change> changes_;  // Of all the ways that remember theirs.
  std::uint64_t changes_epoch_ = 0;

  // The draw under way.
  std::size_t reaction_ = 0;
  std::vector<Need> needs_;
  std::vector<Term> bindings_;
  std::vector<WayId> factors_;
  std::vector<Counted> products_;
  ReactionEffect batch_;
};

}  // namespace retort

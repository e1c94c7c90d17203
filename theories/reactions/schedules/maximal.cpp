// The schedule `maximal`: the maximal parallelism of membrane computing (Păun, 2000). A firing takes its
// elements out of the store, also those that it keeps, and what it gives back waits for the next round. What
// stays in the store is stable, so a round need only start from what came back.
//
// Within a round the store only shrinks. Workers therefore search ahead on it for a batch of elements: a
// search that finds nothing is final, and a match stands if its elements are still there when its turn comes.

#include <algorithm>
#include <deque>
#include <utility>

#include "theories/reactions/parts.hpp"
#include "theories/reactions/schedules/serial_rounds.hpp"
#include "theories/reactions/schedules/stage_run.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort {
namespace {

struct Proposal {
  enum class Kind { none, found, unknown };

  Kind kind = Kind::unknown;
  std::size_t reaction = 0;
  std::vector<Term> elements;
  ReactionEffect effect;
};

/// Where every element is a seed, each match is found from its first pattern.
void propose(StageMatchers& matchers, const CountedStore& store, Term seed, bool first_pattern_only,
             Proposal& proposal) {
  proposal.kind = Proposal::Kind::none;
  const StoreSlot slot = store.find(seed);
  if (slot == no_slot) return;
  for (const std::size_t reaction : matchers.reactions_for(seed)) {
    for (std::size_t pattern = 0; pattern < (first_pattern_only ? 1 : matchers[reaction].width());
         ++pattern) {
      if (!matchers.start_from(reaction, pattern, slot) || !matchers.next(reaction, proposal.effect))
        continue;
      proposal.kind = Proposal::Kind::found;
      proposal.reaction = reaction;
      proposal.elements = matchers[reaction].elements();
      return;
    }
  }
}

class Rounds {
 public:
  explicit Rounds(StageRun& run) : run_(run), store_(run.store), proposals_(tuning::largest_batch) {}

  void run() {
    for (std::vector<Counted> seeds = store_.elements(); !seeds.empty(); seeds = give_back()) {
      has_fired_ = false;
      if (!run_.switches.is_on(StoreShortCut::returned_seeds)) seeds = store_.elements();
      is_all_seeds_ = seeds.size() == store_.everything().bucket(0).size &&
                      run_.switches.is_on(StoreShortCut::first_pattern_seeds);
      for (std::span<const Counted> left = seeds; !left.empty();) {
        const std::span<const Counted> batch = left.first(std::min(batch_size_, left.size()));
        left = left.subspan(batch.size());
        run_batch(batch, batch.size() == batch_size_);
      }
    }
  }

  /// Ends the round, and returns each element that came back.
  std::vector<Counted> give_back() {
    std::vector<Counted> returned = waiting_.elements();
    waiting_.clear();
    run_.set_aside = 0;
    for (const auto& [element, count] : returned) store_.add(element, count);
    return returned;
  }

  void report() {
    for (StageMatchers& helper : helpers_) helper.report(run_.reports, run_.counters);
  }

 private:
  void run_batch(std::span<const Counted> seeds, bool is_full) {
    if (resting_ > 0) --resting_;
    const bool searches_ahead =
        is_full && resting_ == 0 && run_.switches.is_on(StoreShortCut::search_ahead) && has_helpers();
    const std::uint64_t tried_before = is_full ? tried() : 0;
    if (searches_ahead) search_ahead(seeds);
    std::size_t clashes = 0;
    for (std::size_t i = 0; i < seeds.size(); ++i) {
      run_.poll();
      Proposal& proposal = proposals_[i];
      if (!searches_ahead) proposal.kind = Proposal::Kind::unknown;
      if (proposal.kind == Proposal::Kind::found && !is_available(proposal)) {
        proposal.kind = Proposal::Kind::unknown;
        ++clashes;
      }
      while (proposal.kind != Proposal::Kind::none) {
        if (proposal.kind == Proposal::Kind::found) commit(proposal);
        propose(run_.matchers, store_, seeds[i].element, is_all_seeds_, proposal);
      }
    }
    if (static_cast<double>(clashes) > tuning::most_clashing_share * static_cast<double>(seeds.size()))
      resting_ = tuning::rest_after_clashes;
    if (is_full) resize_batch(tried() - tried_before);
  }

  void resize_batch(std::uint64_t tries) {
    const std::size_t least = std::max(tuning::least_batch, helpers_.size());
    if (tries > 2 * tuning::tries_worth_sharing) batch_size_ = std::max(batch_size_ / 2, least);
    if (tries < tuning::tries_worth_sharing) batch_size_ = std::min(batch_size_ * 2, tuning::largest_batch);
  }

  std::uint64_t tried() const {
    std::uint64_t sum = run_.matchers.tried();
    for (const StageMatchers& helper : helpers_) sum += helper.tried();
    return sum;
  }

  bool has_helpers() {
    if (std::exchange(has_asked_, true) || run_.context.workers.count() == 1) return !helpers_.empty();
    for (std::size_t reaction = 0; reaction < run_.reactions.size(); ++reaction)
      if (!run_.matchers.turn_to(reaction).build_indexes()) return false;
    while (helpers_.size() <
           std::min(run_.context.workers.count(), tuning::largest_batch / tuning::least_batch))
      helpers_.emplace_back(run_.program, run_.reactions, store_, run_.strategy, run_.switches,
                            run_.context.budget);
    return true;
  }

  void search_ahead(std::span<const Counted> seeds) {
    run_.matchers.rest();
    run_.context.workers.run(helpers_.size(), [&](std::size_t helper) {
      for (std::size_t i = helper; i < seeds.size(); i += helpers_.size()) {
        try {
          propose(helpers_[helper], store_, seeds[i].element, is_all_seeds_, proposals_[i]);
        } catch (const Error&) {
          proposals_[i].kind = Proposal::Kind::unknown;  // It fails again in its turn, if its elements last.
        }
      }
      helpers_[helper].rest();
    });
  }

  bool is_available(const Proposal& proposal) const {
    return std::ranges::all_of(proposal.elements, [&](Term element) {
      const StoreSlot slot = store_.find(element);
      return slot != no_slot &&
             store_[slot].count >= static_cast<std::uint64_t>(std::ranges::count(proposal.elements, element));
    });
  }

  void commit(const Proposal& proposal) {
    const std::uint64_t times = run_.admit(proposal.reaction, times_possible(proposal));
    if (!std::exchange(has_fired_, true)) ++run_.rounds;
    for (const Term element : proposal.elements) store_.remove(store_.find(element), times);
    for (const Term kept : std::span(proposal.elements).last(run_.reactions[proposal.reaction].kept.size()))
      waiting_.add(kept, times);
    for (const Counted& product : proposal.effect.products) waiting_.add(product.element, times);
    run_.set_aside = waiting_.size();
    run_.announce(proposal.reaction, proposal.elements, proposal.effect.products);
  }

  /// The search would find the same match again for as long as its copies last.
  std::uint64_t times_possible(const Proposal& proposal) const {
    if (run_.monitor.on_firing || !run_.switches.is_on(StoreShortCut::bulk_rounds)) return 1;
    std::uint64_t times = UINT64_MAX;
    for (const Term element : proposal.elements)
      times = std::min<std::uint64_t>(times,
                                      store_.count(element) / std::ranges::count(proposal.elements, element));
    return times;
  }

  StageRun& run_;
  CountedStore& store_;
  CountedStore waiting_;
  bool has_fired_ = false;
  bool is_all_seeds_ = false;  // In this round.
  std::size_t batch_size_ = tuning::largest_batch / tuning::least_batch;
  std::vector<Proposal> proposals_;
  std::deque<StageMatchers> helpers_;
  bool has_asked_ = false;
  std::size_t resting_ = 0;  // Batches until workers search ahead again.
};

}  // namespace

void run_in_rounds(StageRun& run) {
  const auto only_rewrites = [](const Reaction& reaction) {
    return !unhandled_part(reaction, rewriting_parts) && !reaction.patterns().empty();
  };
  if (!std::ranges::all_of(run.reactions, only_rewrites)) return run_in_serial_rounds(run);
  Rounds rounds(run);
  try {
    rounds.run();
  } catch (const Stopped&) {
    rounds.give_back();
    rounds.report();
    throw;
  }
  rounds.report();
}

}  // namespace retort

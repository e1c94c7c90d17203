// The schedule `random`, by rejection sampling. A *way* is a reaction with an element for each pattern; equal
// elements count once.
//
// While ways are common, elements are drawn blindly until they match. When that wastes more work than it
// would take to list all the ways, they are listed, and the list is kept up to date. Both draw evenly from a
// superset of the ways and reject the rest, so every way is as likely as any other. Only the list can show
// that none is left.

#include <algorithm>
#include <random>

#include <absl/container/flat_hash_set.h>
#include <absl/container/inlined_vector.h>

#include "theories/reactions/schedules/stage_run.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort {
namespace {

/// The slots whose elements may fill one pattern, and some that no longer do.
struct Pool {
  void add(StoreSlot slot) {
    if (slot >= has.size()) has.resize(std::size_t{slot} + 1);
    if (!has[slot]) slots.push_back(slot);
    has[slot] = true;
  }
  void drop(std::size_t place) {
    has[slots[place]] = false;
    slots[place] = slots.back();
    slots.pop_back();
  }

  std::vector<StoreSlot> slots;
  std::vector<bool> has;
};

class RandomSchedule {
 public:
  explicit RandomSchedule(StageRun& run) : run_(run), matchers_(run.matchers), random_(run.context.seed) {
    for (std::size_t reaction = 0; reaction < matchers_.size(); ++reaction)
      pools_.emplace_back(matchers_[reaction].width());
    for (const Counted& copies : polled(run.store.elements(), run.context.budget))
      add_to_pools(copies.element);
  }

  void run() {
    do {
      draw_blindly();
    } while (!draw_from_list());
  }

 private:
  /// The reaction's number, then the elements.
  using Way = absl::InlinedVector<Term, 4>;

  /// Returns once the ways are listed.
  void draw_blindly() {
    for (std::uint64_t waste = 0, patience = tuning::first_patience;;) {
      run_.context.budget.check();
      if (try_blind_draw()) {
        waste -= std::min(waste, tuning::worth_of_hit);
      } else if (++waste >= patience) {
        if (list_ways(waste * tuning::tries_in_draw)) return;
        patience *= 2;
      }
    }
  }

  bool try_blind_draw() {
    const std::size_t reaction = draw_reaction();
    if (reaction == matchers_.size()) return false;
    ReactionMatcher& matcher = matchers_.turn_to(reaction);
    matcher.start();
    for (std::size_t pattern = 0; pattern < matcher.width(); ++pattern) {
      Pool& pool = pools_[reaction][pattern];
      const std::size_t place = random_() % pool.slots.size();
      const Counted& copies = run_.store[pool.slots[place]];
      if (copies.count == 0 || !matcher.may_fill(pattern, copies.element)) {
        pool.drop(place);
        return false;
      }
      matcher.fix(pattern, pool.slots[place]);
    }
    return try_firing(reaction);
  }

  double combinations(std::size_t reaction) const {
    double product = 1;
    for (const Pool& pool : pools_[reaction])
      product = std::min(product * static_cast<double>(pool.slots.size()), 1e300);
    return product;
  }

  double all_combinations() const {
    double sum = 0;
    for (std::size_t reaction = 0; reaction < pools_.size(); ++reaction) sum += combinations(reaction);
    return sum;
  }

  /// In proportion to its combinations; past the last if there are none.
  std::size_t draw_reaction() {
    double point = all_combinations() * static_cast<double>(random_() >> 11) * 0x1p-53;
    std::size_t reaction = 0;
    for (; reaction < pools_.size() && point >= combinations(reaction); ++reaction)
      point -= combinations(reaction);
    return reaction;
  }

  bool try_firing(std::size_t reaction) {
    if (!matchers_.next(reaction, effect_)) return false;
    run_.fire(reaction, effect_);
    for (const Term product : effect_.products) add_to_pools(product);
    return true;
  }

  void add_to_pools(Term element) {
    const StoreSlot slot = run_.store.find(element);
    for (const std::size_t reaction : matchers_.reactions_for(element))
      for (std::size_t pattern = 0; pattern < pools_[reaction].size(); ++pattern)
        if (matchers_[reaction].may_fill(pattern, element)) pools_[reaction][pattern].add(slot);
  }

  /// Gives up after about that many tries.
  bool list_ways(std::uint64_t allowance) {
    ways_.clear();
    listed_.clear();
    for (std::size_t reaction = 0; reaction < pools_.size(); ++reaction) {
      for (const StoreSlot slot : pools_[reaction].front().slots) {
        const std::uint64_t work =
            run_.store[slot].count == 0 ? 0 : 1 + list_ways_with(reaction, 0, slot, allowance);
        if (work >= allowance) return false;
        allowance -= work;
      }
    }
    return true;
  }

  /// Returns the number of tries.
  std::uint64_t list_ways_with(std::size_t reaction, std::size_t pattern, StoreSlot slot,
                               std::uint64_t allowance = UINT64_MAX) {
    ReactionMatcher& matcher = matchers_.turn_to(reaction);
    const std::uint64_t before = matcher.tried();
    if (!matchers_.start_from(reaction, pattern, slot)) return 0;
    while (matcher.tried() - before < allowance && matcher.next()) {
      Way way{Term::small(static_cast<std::int64_t>(reaction))};
      for (std::size_t i = 0; i < matcher.width(); ++i) way.push_back(run_.store[matcher.slot(i)].element);
      if (listed_.insert(way).second) ways_.push_back(std::move(way));
    }
    return matcher.tried() - before;
  }

  /// True when no way is left; false when ways have become so common that blind draws are better.
  bool draw_from_list() {
    for (std::size_t next_purge = 2 * ways_.size() + tuning::ways_between_purges; !ways_.empty();) {
      run_.context.budget.check();
      const std::size_t place = random_() % ways_.size();
      if (try_way(ways_[place])) {
        list_ways_with_products();
      } else {
        drop_way(place);
      }
      if (ways_.size() < next_purge) continue;
      purge();
      if (static_cast<double>(ways_.size()) > all_combinations() / tuning::draws_per_hit) return false;
      next_purge = 2 * ways_.size() + tuning::ways_between_purges;
    }
    return true;
  }

  bool try_way(const Way& way) {
    if (!is_present(way)) return false;
    const auto reaction = static_cast<std::size_t>(way.front().as_small());
    ReactionMatcher& matcher = matchers_.turn_to(reaction);
    matcher.start();
    for (std::size_t pattern = 0; pattern < matcher.width(); ++pattern)
      matcher.fix(pattern, run_.store.find(way[pattern + 1]));
    return try_firing(reaction);
  }

  void list_ways_with_products() {
    for (const Term product : effect_.products) {
      const StoreSlot slot = run_.store.find(product);
      for (const std::size_t reaction : matchers_.reactions_for(product)) {
        if (!run_.may_match_anew(reaction, slot, effect_)) continue;
        for (std::size_t pattern = 0; pattern < pools_[reaction].size(); ++pattern)
          list_ways_with(reaction, pattern, slot);
      }
    }
  }

  bool is_present(const Way& way) const {
    return std::all_of(way.begin() + 1, way.end(),
                       [&](Term element) { return run_.store.contains(element); });
  }

  void drop_way(std::size_t place) {
    listed_.erase(ways_[place]);
    std::swap(ways_[place], ways_.back());
    ways_.pop_back();
  }

  void purge() {
    for (std::size_t place = ways_.size(); place-- > 0;) {
      run_.context.budget.check();
      if (!is_present(ways_[place])) drop_way(place);
    }
  }

  StageRun& run_;
  StageMatchers& matchers_;
  std::mt19937_64 random_;
  ReactionEffect effect_;
  std::vector<std::vector<Pool>> pools_;  // By reaction and pattern.
  std::vector<Way> ways_;
  absl::flat_hash_set<Way> listed_;
};

}  // namespace

void run_randomly(StageRun& run) {
  RandomSchedule(run).run();
}

}  // namespace retort

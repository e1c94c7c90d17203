// The schedule `random`, by rejection sampling. A *way* is a reaction with an element for each pattern; equal
// elements count once.
//
// While ways are common, elements are drawn blindly until they match. When that wastes more work than it
// would take to list all the ways, they are listed, and the list is kept up to date. Both draw evenly from a
// superset of the ways and reject the rest, so every way is as likely as any other. Only the list can show
// that none is left. With priorities the ways are always listed, by priority, and only the least are drawn
// from.

#include <algorithm>
#include <map>
#include <random>

#include <absl/container/flat_hash_set.h>
#include <absl/container/inlined_vector.h>

#include "theories/reactions/priorities.hpp"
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
      pools_.emplace_back(matchers_[reaction].patterns());
    for (const Counted& copies : polled(run.store.elements(), run.context.budget))
      add_to_pools(copies.element);
  }

  void run() {
    if (has_priorities(run_.reactions)) {
      list_ways(UINT64_MAX);
      draw_from_list();
      return;
    }
    do {
      draw_blindly();
    } while (!draw_from_list());
  }

 private:
  /// The reaction's number, the elements, and the priority.
  using Way = absl::InlinedVector<Term, 5>;

  /// Returns once the ways are listed.
  void draw_blindly() {
    for (std::uint64_t waste = 0, patience = tuning::first_patience;;) {
      run_.poll();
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
    for (std::size_t pattern = 0; pattern < matcher.patterns(); ++pattern) {
      Pool& pool = pools_[reaction][pattern];
      const std::size_t place = random_() % pool.slots.size();
      const Counted& copies = run_.store[pool.slots[place]];
      if (copies.count == 0 || !matcher.may_fill(pattern, copies.element)) {
        pool.drop(place);
        return false;
      }
      matcher.fix(pattern, pool.slots[place]);
    }
    return try_firing(reaction, Term::small(0));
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

  bool try_firing(std::size_t reaction, Term priority) {
    ReactionMatcher& matcher = matchers_.turn_to(reaction);
    do {
      if (!matcher.next()) return false;
    } while (matcher.priority() != priority || !matcher.evaluate(effect_));
    run_.fire(reaction, effect_);
    for (const Counted& product : effect_.products) add_to_pools(product.element);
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
      if (pools_[reaction].empty()) {
        list_ways_from({reaction});
        continue;
      }
      for (const StoreSlot slot : pools_[reaction].front().slots) {
        const std::uint64_t work =
            run_.store[slot].count == 0
                ? 0
                : 1 + list_ways_from({reaction, 0, run_.store[slot].element}, allowance);
        if (work >= allowance) return false;
        allowance -= work;
      }
    }
    return true;
  }

  /// Returns the number of tries.
  std::uint64_t list_ways_from(const Seed& seed, std::uint64_t allowance = UINT64_MAX) {
    ReactionMatcher& matcher = matchers_.turn_to(seed.search);
    const std::uint64_t before = matcher.tried();
    if (!matchers_.start_from(seed)) return 0;
    while (matcher.tried() - before < allowance && matcher.next()) {
      const std::optional<Term> priority = matcher.priority();
      if (!priority) continue;
      Way way{Term::small(static_cast<std::int64_t>(matchers_.origin(seed.search)))};
      for (std::size_t i = 0; i < matcher.patterns(); ++i) way.push_back(run_.store[matcher.slot(i)].element);
      way.push_back(*priority);
      if (listed_.insert(way).second) ways_[*priority].push_back(std::move(way));
    }
    return matcher.tried() - before;
  }

  /// True when no way is left; false when ways have become so common that blind draws are better.
  bool draw_from_list() {
    for (std::size_t next_purge = 2 * listed_.size() + tuning::ways_between_purges; !ways_.empty();) {
      run_.poll();
      std::vector<Way>& least = ways_.begin()->second;
      const std::size_t place = random_() % least.size();
      if (try_way(least[place])) {
        list_new_ways();
      } else {
        drop_way(least, place);
        if (least.empty()) ways_.erase(ways_.begin());
      }
      if (listed_.size() < next_purge) continue;
      purge();
      if (!has_priorities(run_.reactions) &&
          static_cast<double>(listed_.size()) > all_combinations() / tuning::draws_per_hit)
        return false;
      next_purge = 2 * listed_.size() + tuning::ways_between_purges;
    }
    return true;
  }

  bool try_way(const Way& way) {
    if (!is_present(way)) return false;
    const auto reaction = static_cast<std::size_t>(way.front().as_small());
    ReactionMatcher& matcher = matchers_.turn_to(reaction);
    matcher.start();
    for (std::size_t pattern = 0; pattern < matcher.patterns(); ++pattern)
      matcher.fix(pattern, run_.store.find(way[pattern + 1]));
    return try_firing(reaction, way.back());
  }

  void list_new_ways() {
    for (const Counted& product : effect_.products) {
      const StoreSlot slot = run_.store.find(product.element);
      for (const std::size_t reaction : matchers_.reactions_for(product.element)) {
        if (!run_.may_match_anew(reaction, slot)) continue;
        for (std::size_t pattern = 0; pattern < pools_[reaction].size(); ++pattern)
          list_ways_from({reaction, pattern, product.element});
      }
    }
    for (const Seed& vacancy : run_.vacancies()) list_ways_from(vacancy);
  }

  bool is_present(const Way& way) const {
    return std::all_of(way.begin() + 1, way.end() - 1,
                       [&](Term element) { return run_.store.contains(element); });
  }

  void drop_way(std::vector<Way>& ways, std::size_t place) {
    listed_.erase(ways[place]);
    std::swap(ways[place], ways.back());
    ways.pop_back();
  }

  void purge() {
    for (auto& [priority, ways] : ways_) {
      for (std::size_t place = ways.size(); place-- > 0;) {
        run_.context.budget.check();
        if (!is_present(ways[place])) drop_way(ways, place);
      }
    }
    std::erase_if(ways_, [](const auto& entry) { return entry.second.empty(); });
  }

  StageRun& run_;
  StageMatchers& matchers_;
  std::mt19937_64 random_;
  ReactionEffect effect_;
  std::vector<std::vector<Pool>> pools_;             // By reaction and pattern.
  std::map<Term, std::vector<Way>, TermLess> ways_;  // By priority. No list is empty.
  absl::flat_hash_set<Way> listed_;
};

}  // namespace

void run_randomly(StageRun& run) {
  RandomSchedule(run).run();
}

}  // namespace retort

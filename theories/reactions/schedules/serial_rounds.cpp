#include "theories/reactions/schedules/serial_rounds.hpp"

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/schedules/agenda.hpp"

namespace retort {
namespace {

class RoundGate final : public Gate {
 public:
  explicit RoundGate(StageRun& run) : run_(run) {}

  bool admits(const ReactionMatcher& match) const override {
    for (std::size_t pattern = 0; pattern < match.patterns(); ++pattern) {
      const StoreSlot slot = match.slot(pattern);
      const bool is_held = pattern < match.width();
      if (free_copies(run_.store[slot], is_held) < (is_held ? match.copies_held(slot, match.width()) : 1))
        return false;
    }
    return !is_endless(match) || !unheld_.contains(name_of(match));
  }

  bool admits(const Seed& seed) const override {
    return seed.pattern == Seed::no_pattern ||
           free_copies({seed.element, run_.store.count(seed.element)},
                       seed.pattern < run_.matchers[seed.search].width()) > 0;
  }

  void postpone(const Seed& seed, Term priority) override {
    if (is_postponed_.insert(seed).second) postponed_.push_back(seed);
    if (!least_ || TermLess()(priority, *least_)) least_ = priority;
  }

  void pass(const ReactionMatcher& match, const ReactionEffect& effect) override {
    if (!run_.context.budget.allows_step()) run_.context.budget.check();
    if (!std::exchange(has_fired_, true)) ++run_.rounds;
    for (std::size_t pattern = match.reaction().taken.size(); pattern < match.width(); ++pattern)
      used_[run_.store[match.slot(pattern)].element].kept += match.reaction().copies_for(pattern);
    for (const auto& [element, copies] : effect.products) used_[element].made += copies;
    if (is_endless(match)) unheld_.insert(name_of(match));
  }

  /// Whether something that was held back would have to fire before this priority.
  bool blocks(Term priority) const { return least_ && TermLess()(*least_, priority); }

  void resume(Agenda& agenda) {
    least_.reset();
    is_postponed_ = {};
    for (const Seed& seed : polled(std::exchange(postponed_, {}), run_.context.budget)) agenda.add(seed);
  }

  void end_round() {
    used_ = {};
    unheld_ = {};
    has_fired_ = false;
  }

 private:
  struct Use {
    std::uint64_t kept = 0;
    std::uint64_t made = 0;
  };

  /// A pattern of `present` shares its element, which need only be older than the round.
  std::uint64_t free_copies(const Counted& copies, bool to_hold) const {
    const auto use = used_.find(copies.element);
    return use == used_.end() ? copies.count
                              : copies.count - use->second.made - (to_hold ? use->second.kept : 0);
  }

  static bool is_endless(const ReactionMatcher& match) {
    return match.width() == 0 && !match.reaction().is_derivation();
  }

  std::vector<Term> name_of(const ReactionMatcher& match) const {
    std::vector<Term> name = match.elements();
    name.push_back(Term::small(static_cast<std::int64_t>(run_.matchers.origin_of(match))));
    return name;
  }

  StageRun& run_;
  absl::flat_hash_map<Term, Use> used_;
  /// A match that holds no element would fire without end, so it fires once in a round.
  absl::flat_hash_set<std::vector<Term>> unheld_;
  std::vector<Seed> postponed_;
  absl::flat_hash_set<Seed> is_postponed_;
  std::optional<Term> least_;
  bool has_fired_ = false;
};

}  // namespace

void run_in_serial_rounds(StageRun& run) {
  RoundGate gate(run);
  Agenda agenda(run, &gate);
  while (agenda.bound()) {
    // What was held back may no longer apply, so it is tried once more before it ends the round.
    for (bool is_sure = false; agenda.bound();) {
      if (!gate.blocks(*agenda.bound())) {
        is_sure = !agenda.take_turn() && is_sure;
      } else if (std::exchange(is_sure, true)) {
        break;
      } else {
        gate.resume(agenda);
      }
    }
    gate.end_round();
    gate.resume(agenda);
  }
}

}  // namespace retort

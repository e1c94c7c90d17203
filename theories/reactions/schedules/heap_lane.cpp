// The lane of a reaction whose priority depends on the match. Its seeds wait in a heap, each under a priority
// that none of its matches is below.
//
// With a leader, that pattern's elements wait under their own priorities. One that finds no match is
// *parked*. Any other seed only wakes parked elements, the least first, and then waits behind the one that it
// woke. So each match has a leader that waits, or a partner that waits under no greater priority. With no
// leader, a seed is searched for its least match, and again when its turn comes.

#include <queue>
#include <tuple>

#include <absl/container/btree_set.h>
#include <absl/container/flat_hash_map.h>

#include "theories/reactions/algebra.hpp"
#include "theories/reactions/computed_keys.hpp"
#include "theories/reactions/priorities.hpp"
#include "theories/reactions/schedules/lane.hpp"

namespace retort {
namespace {

class HeapLane final : public Lane {
 public:
  HeapLane(StageRun& run, Gate* gate, std::size_t reaction)
      : Lane(run, gate),
        reaction_(reaction),
        patterns_(run.reactions[reaction].patterns()),
        evaluator_(run.program, run.context.budget) {
    const Reaction& whole = run.reactions[reaction];
    if (run.switches.is_on(StoreShortCut::leaders)) leader_ = leader_of(run.program, whole);
    if (!leader_) return;
    priority_ =
        guarded_by_own(run.program.terms, whole.priority.front(), patterns_[*leader_], whole.conditions);
    for (std::size_t pattern = 0; pattern < patterns_.size(); ++pattern)
      if (pattern != *leader_) add_queue(reaction, pattern, patterns_[pattern]);
    for (const std::size_t variant : run.matchers.variants_of(reaction))
      add_queue(variant, Seed::no_pattern, run.matchers[variant].reaction().labels.front());
  }

  bool add(StoreSlot slot, std::size_t first, std::size_t end) override {
    const Term element = run_.store[slot].element;
    const std::size_t before = fresh_.size();
    for (std::size_t pattern = first; pattern < end; ++pattern)
      if (run_.matchers[reaction_].may_fill(pattern, element))
        fresh_.push_back({reaction_, pattern, element});
    return fresh_.size() > before;
  }

  void add(const Seed& seed) override { fresh_.push_back(seed); }

  std::optional<Term> bound() override {
    for (; !fresh_.empty(); fresh_.pop_front()) {
      run_.poll();
      place(fresh_.front());
    }
    return heap_.empty() ? std::nullopt : std::optional(heap_.top().priority);
  }

  bool take_turn(ReactionEffect& effect) override {
    run_.poll();
    const Entry top = heap_.top();
    if (leader_ && top.seed.pattern != *leader_) {
      heap_.pop();
      wake_for(top.seed);
      return false;
    }
    if (searching_ != top.number) {
      has_fired_ = has_postponed_ = false;
      searching_ = start(top.seed) ? top.number : 0;
    }
    if (searching_ != 0 && find(top.seed, top.priority, effect)) {
      fire(top.seed, effect);
      return has_fired_ = true;
    }
    searching_ = 0;
    if (has_fired_) return false;  // The search has seen the store change, so it is made again.
    heap_.pop();
    if (!leader_) {
      if (!has_postponed_) place(top.seed);
    } else if (has_postponed_ || !run_.store.contains(top.seed.element)) {
      leaders_.erase(top.seed.element);
    } else {
      set_parked(top.seed.element, true);
    }
    return false;
  }

 private:
  struct Entry {
    Term priority;
    std::uint64_t number;
    Seed seed;

    bool operator<(const Entry& other) const {
      return priority == other.priority ? number > other.number : TermLess()(other.priority, priority);
    }
  };
  struct Leader {
    Term priority;
    bool is_parked = false;
  };
  /// The parked elements in order, by the variables that they share with one other pattern.
  struct Queue {
    std::size_t search;
    std::size_t pattern;
    Term partner;
    std::vector<std::size_t> shared;
  };
  struct Parked {
    std::uint64_t key;
    std::optional<Term> priority;  // Without one it comes before all others of its key.
    Term element;

    bool operator<(const Parked& other) const {
      if (key != other.key) return key < other.key;
      if (priority == other.priority) return TermLess()(element, other.element);
      return !priority || (other.priority && TermLess()(*priority, *other.priority));
    }
  };

  /// Not where the leader is joined to the rest, but not to this partner. An index then does better.
  void add_queue(std::size_t search, std::size_t pattern, Term partner) {
    const Reaction& reaction = run_.matchers[search].reaction();
    Queue queue{search, pattern, partner};
    for (const std::size_t index : variables_of(patterns_[*leader_])) {
      const Term variable = Term::variable(index);
      const auto holds = [&](Term term) { return mentions(term, variable); };
      const auto joins = [&](Term test) { return is_call_of(test, Primitive::equal) && holds(test); };
      if (holds(partner)) {
        queue.shared.push_back(index);
      } else if (std::ranges::count_if(patterns_, holds) > 1 ||
                 std::ranges::any_of(reaction.conditions, joins)) {
        if (!shares_variable(partner, patterns_[*leader_])) return;
      }
    }
    if (partner.is_plain()) queues_.push_back(std::move(queue));
  }

  const Queue* queue_for(const Seed& seed) const {
    const auto found = std::ranges::find_if(queues_, [&](const Queue& queue) {
      return queue.search == seed.search && queue.pattern == seed.pattern;
    });
    return found == queues_.end() ? nullptr : &*found;
  }

  std::optional<std::uint64_t> key_in(const Queue& queue, Term pattern, Term element) const {
    GroundBindings bindings(run_.matchers[queue.search].reaction().variables.size());
    if (!bindings.match(pattern, element)) return std::nullopt;
    std::uint64_t key = &queue - queues_.data();
    for (const std::size_t variable : queue.shared) key = StoreIndex::extend(key, bindings[variable]);
    return key;
  }

  void push(Term priority, const Seed& seed) { heap_.push({priority, ++pushed_, seed}); }

  bool start(const Seed& seed) {
    searching_ = 0;
    return run_.matchers.start_from(seed);
  }

  void place(Seed seed) {
    if (leader_ && seed.pattern == *leader_) return place_leader(seed.element);
    if (!leader_) {
      if (const std::optional<Term> least = least_priority(seed)) push(*least, seed);
    } else if (!parked_priorities_.empty()) {
      push(*parked_priorities_.begin()->priority, seed);
    }
  }

  void place_leader(Term element) {
    if (const auto known = leaders_.find(element); known != leaders_.end()) {
      if (known->second.is_parked) set_parked(element, false);
      searching_ = 0;  // It has more copies now, which an open search may have passed over.
      return;
    }
    GroundBindings bindings(run_.reactions[reaction_].variables.size());
    if (!bindings.match(patterns_[*leader_], element)) return;
    try {
      const std::optional<Term> priority = evaluator_.evaluate(priority_, bindings.values());
      if (!priority || !priority->is_literal()) return;
      leaders_[element] = {*priority};
      push(*priority, {reaction_, *leader_, element});
    } catch (const Error&) {
      do_without_leader();
    }
  }

  /// The priority has failed out of its turn, so it is computed only for whole matches from now on.
  void do_without_leader() {
    leader_.reset();
    heap_ = {};
    for (const Counted& copies : run_.store.elements()) add(run_.store.find(copies.element), 0, 1);
  }

  void set_parked(Term element, bool is_parked) {
    Leader& leader = leaders_.at(element);
    leader.is_parked = is_parked;
    const auto mark = [&](absl::btree_set<Parked>& set, std::uint64_t key) {
      const Parked parked{key, leader.priority, element};
      is_parked ? void(set.insert(parked)) : void(set.erase(parked));
    };
    mark(parked_priorities_, 0);
    for (const Queue& queue : queues_) mark(parked_, *key_in(queue, patterns_[*leader_], element));
    if (!is_parked) push(leader.priority, {reaction_, *leader_, element});
  }

  bool next_match(ReactionMatcher& matcher) {
    while (matcher.next())
      if (matcher.applies_or_fails(effect_)) return true;
    return false;
  }

  std::optional<Term> least_priority(const Seed& seed) {
    std::optional<Term> least;
    if (!start(seed)) return least;
    for (ReactionMatcher& matcher = run_.matchers.turn_to(seed.search); next_match(matcher);)
      if (const std::optional<Term> priority = matcher.priority();
          priority && (!least || TermLess()(*priority, *least)))
        least = priority;
    return least;
  }

  void wake_for(const Seed& seed) {
    if (const Queue* queue = queue_for(seed)) return wake_least(seed, *queue);
    if (!start(seed)) return;
    for (ReactionMatcher& matcher = run_.matchers.turn_to(seed.search); matcher.next();) {
      const Term element = run_.store[matcher.slot(*leader_)].element;
      if (const auto known = leaders_.find(element); known != leaders_.end() && known->second.is_parked)
        set_parked(element, false);
    }
  }

  void wake_least(const Seed& seed, const Queue& queue) {
    const std::optional<std::uint64_t> key = key_in(queue, queue.partner, seed.element);
    if (!key) return;
    for (auto parked = parked_.lower_bound(Parked{*key}); parked != parked_.end() && parked->key == *key;) {
      const Parked candidate = *parked;
      if (!start(seed)) return;
      const StoreSlot slot = run_.store.find(candidate.element);
      ReactionMatcher& matcher = run_.matchers.turn_to(seed.search);
      if (slot != no_slot) matcher.fix(*leader_, slot);
      if (slot == no_slot || next_match(matcher)) {
        set_parked(candidate.element, false);
        return push(*candidate.priority, seed);
      }
      ++parked;
    }
  }

  std::size_t reaction_;
  std::vector<Term> patterns_;
  GroundEvaluator evaluator_;
  std::optional<std::size_t> leader_;
  Term priority_;  // Of the leader's variables. It is no number for an element that cannot react.
  std::deque<Seed> fresh_;
  std::priority_queue<Entry> heap_;
  std::uint64_t pushed_ = 0;
  std::uint64_t searching_ = 0;                // The number of the entry whose search is open.
  bool has_fired_ = false;                     // In that search.
  absl::flat_hash_map<Term, Leader> leaders_;  // Those that wait or are parked.
  std::vector<Queue> queues_;
  absl::btree_set<Parked> parked_;
  absl::btree_set<Parked> parked_priorities_;
  ReactionEffect effect_;
};

}  // namespace

std::unique_ptr<Lane> heap_lane(StageRun& run, Gate* gate, std::size_t reaction) {
  return std::make_unique<HeapLane>(run, gate, reaction);
}

}  // namespace retort

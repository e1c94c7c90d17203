// The lane of a reaction whose priority is a sum with a summand for each pattern, as in Huffman's merging of
// the two lightest trees. Each pattern's elements are kept in the order of their summands.
//
// With k patterns, the least sum needs only the first k elements of each: the other patterns cannot use up
// all of those, so any later element could give way to one of them. That holds with the conditions that
// `PrioritySum` lists. The bound ignores other tests, and if no match attains it, a heap lane takes over for
// good.

#include <absl/container/btree_set.h>
#include <absl/container/inlined_vector.h>

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/priorities.hpp"
#include "theories/reactions/schedules/lane.hpp"

namespace retort {
namespace {

class SumLane final : public Lane {
 public:
  SumLane(StageRun& run, std::size_t reaction, const PrioritySum& sum)
      : Lane(run, nullptr),
        reaction_(reaction),
        patterns_(run.reactions[reaction].patterns()),
        evaluator_(run.program, run.context.budget),
        bindings_(run.reactions[reaction].variables.size()),
        conditions_(sum.monotone_conditions) {
    rankings_.reserve(patterns_.size());
    for (std::size_t pattern = 0; pattern < patterns_.size(); ++pattern) {
      const auto& [value, is_subtracted] = sum.summands[pattern];
      rankings_.push_back(
          {value.value_or(Term::small(0)), sum.filters[pattern], Ranked(Order{is_subtracted})});
    }
  }

  bool add(StoreSlot slot, std::size_t first, std::size_t end) override {
    if (general_) return general_->add(slot, first, end);
    const Term element = run_.store[slot].element;
    bool fits = false;
    for (std::size_t pattern = 0; pattern < patterns_.size() && !general_; ++pattern) {
      bindings_.undo(0);
      if (!bindings_.match(patterns_[pattern], element)) continue;
      fits = true;
      if (!all_hold(rankings_[pattern].filters)) continue;
      if (const std::optional<Term> key = evaluate(rankings_[pattern].summand))
        rankings_[pattern].elements.emplace(*key, element);
    }
    return fits;
  }

  void add(const Seed& seed) override {
    if (general_) general_->add(seed);
  }

  std::optional<Term> bound() override {
    if (!general_) find_least();
    return general_ ? general_->bound() : least_;
  }

  bool take_turn(ReactionEffect& effect) override {
    if (general_) return general_->take_turn(effect);
    run_.poll();
    // Other reactions may have taken elements since the bound was asked for.
    const std::optional<Term> promised = least_;
    if (bound() != promised || general_) return false;
    for (const Choice& choice : best_) {
      ReactionMatcher& matcher = run_.matchers.turn_to(reaction_);
      matcher.start();
      for (std::size_t pattern = 0; pattern < choice.size(); ++pattern) matcher.fix(pattern, choice[pattern]);
      if (!find({reaction_}, *least_, effect)) continue;
      fire({reaction_}, effect);
      return true;
    }
    give_up();
    return false;
  }

 private:
  using Entry = std::pair<Term, Term>;  // A summand's value, and the element.
  struct Order {
    bool is_reversed;

    bool operator()(const Entry& a, const Entry& b) const {
      return a.first == b.first ? TermLess()(a.second, b.second)
                                : TermLess()(a.first, b.first) != is_reversed;
    }
  };
  using Ranked = absl::btree_set<Entry, Order>;
  struct Ranking {
    Term summand;
    std::vector<Term> filters;
    Ranked elements;  // Some have left the store.
  };
  using Choice = absl::InlinedVector<StoreSlot, tuning::most_summed_patterns>;

  /// A failure may be one that the conditions would prevent.
  std::optional<Term> evaluate(Term expression) {
    try {
      if (const std::optional<Term> value = evaluator_.evaluate(expression, bindings_.values())) return value;
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch)
    }
    give_up();
    return std::nullopt;
  }

  bool all_hold(std::span<const Term> conditions) {
    return std::ranges::all_of(conditions,
                               [&](Term condition) { return evaluate(condition) == Term::boolean(true); });
  }

  void give_up() {
    general_ = heap_lane(run_, nullptr, reaction_);
    for (const Counted& copies : polled(run_.store.elements(), run_.context.budget))
      general_->add(run_.store.find(copies.element), 0, 1);
  }

  void find_least() {
    least_.reset();
    best_.clear();
    bindings_.undo(0);
    Choice choice;
    extend(choice);
  }

  void extend(Choice& choice) {
    const std::size_t pattern = choice.size();
    if (pattern == patterns_.size()) return consider(choice);
    Ranked& elements = rankings_[pattern].elements;
    const std::size_t mark = bindings_.mark();
    std::size_t seen = 0;
    for (auto entry = elements.begin(); entry != elements.end() && seen < patterns_.size() && !general_;) {
      const StoreSlot slot = run_.store.find(entry->second);
      if (slot == no_slot) {
        entry = elements.erase(entry);
        continue;
      }
      // The held patterns come first.
      if (pattern >= run_.matchers[reaction_].width() ||
          std::cmp_less(std::ranges::count(choice, slot), run_.store[slot].count)) {
        bindings_.match(patterns_[pattern], entry->second);
        choice.push_back(slot);
        extend(choice);
        choice.pop_back();
        bindings_.undo(mark);
      }
      ++entry;
      ++seen;
    }
  }

  void consider(const Choice& choice) {
    if (!all_hold(conditions_)) return;
    const std::optional<Term> priority = evaluate(run_.reactions[reaction_].priority.front());
    if (!priority || (least_ && TermLess()(*least_, *priority))) return;
    if (std::exchange(least_, priority) != priority) best_.clear();
    best_.push_back(choice);
  }

  std::size_t reaction_;
  std::vector<Term> patterns_;
  GroundEvaluator evaluator_;
  GroundBindings bindings_;
  std::vector<Term> conditions_;
  std::vector<Ranking> rankings_;  // By pattern.
  std::optional<Term> least_;
  std::vector<Choice> best_;  // Those that have that priority.
  std::unique_ptr<Lane> general_;
};

}  // namespace

std::unique_ptr<Lane> sum_lane(StageRun& run, std::size_t reaction) {
  const std::optional<PrioritySum> sum = priority_sum_of(run.program, run.reactions[reaction]);
  if (!sum || !run.switches.is_on(StoreShortCut::summands)) return nullptr;
  return std::make_unique<SumLane>(run, reaction, *sum);
}

}  // namespace retort

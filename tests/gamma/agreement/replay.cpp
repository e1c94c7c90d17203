#include "tests/gamma/agreement/replay.hpp"

#include <algorithm>

#include "tests/gamma/reference/random_sketch.hpp"
#include "tests/gamma/reference/text.hpp"

namespace retort::gamma::reference {
namespace {

/// What the firings of a round of `maximal` have left for others. An element that a firing replaces by itself
/// may count as kept, and so as older than the round, but need not.
class Round {
 public:
  explicit Round(const Multiset& multiset) : old_(multiset), perhaps_old_(multiset), free_(multiset) {}

  bool may_take(const Move& move) const { return admits(move, perhaps_old_); }
  bool must_take(const Move& move) const { return admits(move, old_); }

  void add(const Move& move) {
    for (const auto& [element, count] : move.replaced) {
      old_[element] -= count;
      perhaps_old_[element] -= std::max(count - count_in(move.added, element), 0L);
      free_[element] -= count;
    }
    for (const auto& [element, count] : move.kept) free_[element] -= count;
    if (move.replaced.empty() && move.kept.empty() && !move.rule->by.empty())
      unheld_.emplace(move.rule, move.given);
  }

 private:
  bool admits(const Move& move, const Multiset& old) const {
    const auto is_free = [&](const auto& copies) {
      return count_in(move.replaced, copies.first) + count_in(move.kept, copies.first) <=
             count_in(free_, copies.first);
    };
    return std::ranges::all_of(move.replaced, is_free) && std::ranges::all_of(move.kept, is_free) &&
           std::ranges::all_of(move.given,
                               [&](const Element& element) { return count_in(old, element) > 0; }) &&
           !unheld_.contains({move.rule, move.given});
  }

  Multiset old_;
  Multiset perhaps_old_;
  Multiset free_;
  std::set<std::pair<const Rule*, std::vector<Element>>> unheld_;
};

Multiset sum(Multiset one, const Multiset& other) {
  for (const auto& [element, count] : other) one[element] += count;
  return one;
}

/// A trace may tell of an element that is replaced by itself as kept.
bool is_same(const Move& move, const Traced& firing) {
  if (firing.met.size() < move.given.size()) return false;
  const auto first_given = firing.met.end() - std::ssize(move.given);
  if (!std::equal(first_given, firing.met.end(), move.given.begin())) return false;
  Multiset kept;
  std::for_each(firing.met.begin(), first_given, [&](const Element& element) { ++kept[element]; });
  return sum(move.replaced, move.kept) == sum(firing.replaced, kept) &&
         sum(move.added, move.kept) == sum(firing.added, kept);
}

std::string text_of(const Move& move) {
  return reference::text_of(move.replaced) + " -> " + reference::text_of(move.added);
}

}  // namespace

Replay::Replay(Subject& subject)
    : subject_(subject), start_(subject.sketch()), sample_(sample_run(subject.sketch(), most_steps)) {}

void Replay::check_trace(const Way& way) {
  std::vector<const Rule*> rules;
  collect_rules(subject_.sketch().blocks, rules);
  std::vector<Traced> trace;
  const Ending ending = subject_.run(way, sample_.end ? most_steps : most_steps / 4, &trace);
  State state = start_;
  Round round(state.multiset());
  for (std::size_t step = 0; step < trace.size(); ++step) {
    const Traced& firing = trace[step];
    const auto fail = [&](const std::string& what) {
      way.fail("at step " + std::to_string(step + 1) + ", in " + reference::text_of(state.multiset()) + ": " +
               what);
    };
    if (step > 0 && firing.round != trace[step - 1].round) {
      for (const Move& move : state.moves())
        if (!state.begins_stage() && round.must_take(move)) fail("the round ends without " + text_of(move));
      round = Round(state.multiset());
    }
    const auto move = std::ranges::find_if(state.moves(), [&](const Move& allowed) {
      return allowed.rule == rules[firing.reaction] && is_same(allowed, firing);
    });
    if (move == state.moves().end())
      fail("r" + std::to_string(firing.reaction) + " may not do " +
           text_of(Move{.replaced = firing.replaced, .added = firing.added}));
    if (firing.round != 0 && !round.may_take(*move)) fail("the round has no room for " + text_of(*move));
    round.add(*move);
    state = state.next(*move);
  }
  if (ending.multisets.front() != state.multiset()) way.fail("the result is not what the trace leads to");
  if (ending.finished && !state.moves().empty())
    way.fail("it ends in " + reference::text_of(state.multiset()) + " without " +
             text_of(state.moves().front()));
}

void Replay::check_first_steps(const Way& way, std::uint64_t steps) {
  State state = start_;
  for (std::uint64_t step = 1; step <= steps && !state.moves().empty(); ++step) {
    const Ending ending = subject_.run(way, step);
    const Multiset& next = ending.multisets.front();
    const auto move = std::ranges::find_if(
        state.moves(), [&](const Move& allowed) { return after(state.multiset(), allowed) == next; });
    if (move == state.moves().end())
      way.fail("step " + std::to_string(step) + " leads from " + reference::text_of(state.multiset()) +
               " to " + reference::text_of(next));
    state = state.next(*move);
    if (ending.finished && !state.moves().empty())
      way.fail("it ends in " + reference::text_of(next) + " without " + text_of(state.moves().front()));
  }
}

std::uint64_t Replay::check_end(const Way& way) {
  const Ending ending = subject_.run(way, most_steps + 1);
  const Multiset& end = ending.multisets.front();
  if (sample_.is_only_end && (!ending.finished || end != *sample_.end))
    way.fail("it gives " + reference::text_of(end) + " and not " + reference::text_of(*sample_.end));
  if (ending.finished && stable_.insert(end).second && !is_stable_at_end(subject_.sketch(), end))
    way.fail("it ends in " + reference::text_of(end) + ", which is not stable");
  return ending.tried;
}

}  // namespace retort::gamma::reference

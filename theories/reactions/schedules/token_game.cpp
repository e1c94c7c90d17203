#include "theories/reactions/schedules/token_game.hpp"

#include <deque>

#include <absl/container/flat_hash_map.h>

#include "engine/base/limits/within_limits.hpp"
#include "theories/reactions/batch.hpp"
#include "theories/reactions/dependencies.hpp"
#include "theories/reactions/parts.hpp"

namespace retort {
namespace {

using Tokens = __int128_t;

bool is_token(Term term) {
  return term.is_value() && term.is_plain();
}

bool is_transition(const Reaction& reaction) {
  constexpr std::array handled = {&Reaction::taken,    &Reaction::kept,      &Reaction::present,
                                  &Reaction::copies,   &Reaction::forbidden, &Reaction::batches,
                                  &Reaction::products, &Reaction::rate};
  const auto is_fixed = [](Term item) { return Batch(item).count.is_small() && Batch(item).ranges.empty(); };
  const auto is_bare = [](Term item) { return Absence(item).conditions.empty(); };
  return !unhandled_part(reaction, handled) && std::ranges::all_of(reaction.patterns(), is_token) &&
         std::ranges::all_of(additions_of(reaction), is_token) &&
         std::ranges::all_of(absences_of(reaction), is_token) &&
         std::ranges::all_of(reaction.batches, is_fixed) && std::ranges::all_of(reaction.forbidden, is_bare);
}

class TokenGame {
 public:
  TokenGame(std::span<const Reaction> reactions, const Monitor& monitor, Budget& budget)
      : monitor_(monitor), budget_(budget), tried_(reactions.size()), fired_(reactions.size()) {
    for (const Reaction& reaction : reactions) add_transition(reaction);
  }

  /// Takes the counted elements that the net has. False if a table or a range may hold one.
  bool load(Contents& contents) {
    const auto meets = [&](const auto& part) {
      return std::ranges::any_of(places_,
                                 [&](const Place& place) { return may_fit(part.shape, place.element); });
    };
    if (std::ranges::any_of(contents.tables, meets) || std::ranges::any_of(contents.ranges, meets))
      return false;
    std::erase_if(contents.counted, [&](const Counted& copies) {
      const auto known = numbers_.find(copies.element);
      if (known != numbers_.end()) places_[known->second].tokens += copies.count;
      return known != numbers_.end();
    });
    others_ = contents.size();
    for (const Place& place : places_)
      if (place.tokens > Term::largest_small) fail_on_count();
    return true;
  }

  CompiledRun play(Contents& contents) {
    CompiledRun run;
    try {
      run.stable = within_limits(budget_, [&] {
        for (; !waiting_.empty(); waiting_.pop_front()) take_turn(waiting_.front());
      });
    } catch (const Error& error) {
      run.failure = {waiting_.front(), {}, error};
    }
    for (const Place& place : places_)
      if (place.tokens > 0)
        contents.counted.push_back({place.element, static_cast<std::uint64_t>(place.tokens)});
    for (std::size_t i = 0; i < fired_.size(); ++i) run.reactions.push_back({tried_[i], fired_[i]});
    return run;
  }

 private:
  struct Place {
    Term element;
    Tokens tokens = 0;
    bool inhibits = false;
    std::vector<std::size_t> readers;
  };
  /// What a sequence of firings asks of one place, and does to it.
  struct Arc {
    std::size_t place;
    Tokens needs = 0;
    Tokens change = 0;
    bool must_be_empty = false;
  };
  struct Transition {
    std::vector<Arc> arcs;
    bool is_waiting = true;
  };

  Arc& arc_for(Term element) {
    const auto [known, is_new] = numbers_.try_emplace(element, places_.size());
    if (is_new) places_.push_back({element});
    std::vector<Arc>& arcs = transitions_.back().arcs;
    if (const auto arc = std::ranges::find(arcs, known->second, &Arc::place); arc != arcs.end()) return *arc;
    return arcs.emplace_back(Arc{known->second});
  }

  void add_transition(const Reaction& reaction) {
    waiting_.push_back(transitions_.size());
    transitions_.emplace_back();
    const std::vector<Term> patterns = reaction.patterns();
    for (std::size_t i = 0; i < patterns.size(); ++i) {
      Arc& arc = arc_for(patterns[i]);
      arc.needs = i < patterns.size() - reaction.present.size() ? arc.needs + reaction.copies_for(i)
                                                                : std::max<Tokens>(arc.needs, 1);
      if (i < reaction.taken.size()) arc.change -= reaction.copies_for(i);
    }
    for (const Term product : reaction.products) ++arc_for(product).change;
    for (const Term item : reaction.batches)
      arc_for(Batch(item).element).change += Batch(item).count.as_small();
    for (const Term element : absences_of(reaction)) arc_for(element).must_be_empty = true;
    for (const Arc& arc : transitions_.back().arcs) {
      places_[arc.place].inhibits |= arc.must_be_empty;
      if (arc.needs > 0 || arc.must_be_empty) places_[arc.place].readers.push_back(waiting_.back());
    }
  }

  /// How often the sequence can be fired from here. Once, if it uses nothing up, so that others get their
  /// turn.
  Tokens times_possible(std::span<const Arc> arcs) const {
    std::optional<Tokens> most;
    for (const auto& [place, needs, change, must_be_empty] : arcs) {
      const Tokens tokens = places_[place].tokens;
      if (tokens < needs || (must_be_empty && tokens > 0)) return 0;
      if (change == 0 || (change > 0 && !must_be_empty)) continue;
      const Tokens times =
          change > 0 ? 1 : 1 + static_cast<std::int64_t>(tokens - needs) / static_cast<std::int64_t>(-change);
      most = std::min(most.value_or(times), times);
    }
    return most.value_or(1);
  }

  void apply(std::span<const Arc> arcs, Tokens times) {
    for (const Arc& arc : arcs)
      if (arc.change > Term::largest_small ||
          places_[arc.place].tokens + times * arc.change > Term::largest_small)
        fail_on_count();
    for (const Arc& arc : arcs) {
      Place& place = places_[arc.place];
      place.tokens += times * arc.change;
      if (arc.change > 0 || (arc.change < 0 && place.inhibits))
        std::ranges::for_each(place.readers, [&](std::size_t reader) { wake(reader); });
    }
  }

  void wake(std::size_t transition) {
    if (!std::exchange(transitions_[transition].is_waiting, true)) waiting_.push_back(transition);
  }

  std::uint64_t steps_allowed() {
    if (!budget_.allows_step()) budget_.check();
    if (!monitor_.wants_each_step) return budget_.steps_left();
    Tokens size = others_;
    for (const Place& place : places_) size += place.tokens;
    return std::min(budget_.steps_left(),
                    monitor_.on_progress(
                        {tried_, fired_, static_cast<std::uint64_t>(std::min<Tokens>(size, UINT64_MAX))}));
  }

  void take_turn(std::size_t number) {
    if (!trail_.empty() && number == trail_.front().first) repeat_trail();
    Transition& transition = transitions_[number];
    transition.is_waiting = false;
    ++tried_[number];
    const Tokens possible = times_possible(transition.arcs);
    if (possible == 0) return;
    const auto times = static_cast<std::uint64_t>(std::min<Tokens>(possible, steps_allowed()));
    apply(transition.arcs, times);
    budget_.spend(times);
    fired_[number] += times;
    wake(number);
    extend_trail(number, times);
  }

  /// The trail starts afresh at ever greater lengths, as in Brent's search for a cycle.
  void extend_trail(std::size_t number, std::uint64_t times) {
    constexpr std::size_t longest_trail = 256;
    if (trail_.size() >= trail_limit_) {
      trail_limit_ = trail_limit_ < longest_trail ? 2 * trail_limit_ : 2;
      trail_.clear();
      trail_arcs_.clear();
      trail_steps_ = 0;
    }
    trail_.emplace_back(number, times);
    trail_steps_ += times;
    for (const Arc& arc : transitions_[number].arcs) {
      const auto known = std::ranges::find(trail_arcs_, arc.place, &Arc::place);
      Arc& sum = known != trail_arcs_.end() ? *known : trail_arcs_.emplace_back(Arc{arc.place});
      sum.needs = std::max(sum.needs, arc.needs - std::min<Tokens>(arc.change, 0) * (times - 1) - sum.change);
      sum.change += arc.change * times;
    }
  }

  // The trail has just been fired. If it has left the inhibiting places as they were, they allow it again.
  void repeat_trail() {
    const auto moves_inhibitor = [&](const Arc& arc) {
      return arc.change != 0 && places_[arc.place].inhibits;
    };
    if (trail_.size() < 2 || std::ranges::any_of(trail_arcs_, moves_inhibitor)) return;
    const Tokens possible = times_possible(trail_arcs_);
    if (possible < 2 || !budget_.allows_step()) return;
    const Tokens times = std::min<Tokens>(possible, steps_allowed() / trail_steps_);
    apply(trail_arcs_, times);
    budget_.spend(static_cast<std::uint64_t>(times * trail_steps_));
    for (const auto& [number, each] : trail_) fired_[number] += static_cast<std::uint64_t>(times * each);
  }

  const Monitor& monitor_;
  Budget& budget_;
  std::vector<Place> places_;
  absl::flat_hash_map<Term, std::size_t> numbers_;
  std::vector<Transition> transitions_;
  std::deque<std::size_t> waiting_;  // Every transition that can fire.
  std::vector<std::uint64_t> tried_;
  std::vector<std::uint64_t> fired_;
  std::uint64_t others_ = 0;
  // The latest firings, each with how often, and all of them as one.
  std::vector<std::pair<std::size_t, std::uint64_t>> trail_;
  std::vector<Arc> trail_arcs_;
  Tokens trail_steps_ = 0;
  std::size_t trail_limit_ = 2;
};

}  // namespace

std::optional<CompiledRun> play_token_game(std::span<const Reaction> reactions, Contents& contents,
                                           const CompiledOptions& options, Budget& budget) {
  if (!options.switches.is_on(CompiledShortCut::token_games) || options.monitor.on_firing ||
      !std::ranges::all_of(reactions, is_transition))
    return std::nullopt;
  TokenGame game(reactions, options.monitor, budget);
  if (!game.load(contents)) return std::nullopt;
  CompiledRun run = game.play(contents);
  if (options.explain)
    for (ReactionReport& report : run.reactions)
      report.plan = {"on a counter for each element, as often at once as they allow"};
  return run;
}

}  // namespace retort

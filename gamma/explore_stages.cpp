// `--all`: visits each multiset that each stage can reach, once.

#include <algorithm>
#include <bit>
#include <deque>
#include <map>
#include <memory>
#include <numeric>

#include "engine/base/limits/within_limits.hpp"
#include "gamma/methods.hpp"
#include "gamma/place.hpp"
#include "gamma/results.hpp"
#include "theories/reactions/multiset_table.hpp"
#include "theories/reactions/priorities.hpp"
#include "theories/reactions/schedules/stage_run.hpp"
#include "theories/reactions/store/transfer.hpp"

namespace retort::gamma {
namespace {

/// The states that have been met, and those of them that are still to be expanded.
class States {
 public:
  /// Its first item has the number of its `Place` as its count, and the others are the elements.
  using State = std::span<const Counted>;

  explicit States(const Budget& budget) : seen_(budget) {}

  /// False if the state was met before. The elements are sorted, and may have a count of 0.
  bool add(std::size_t place, std::span<const Counted> elements) {
    items_.assign(1, {Term(), place});
    std::ranges::copy_if(elements, std::back_inserter(items_), &Counted::count);
    const auto [number, is_new] = seen_.add(items_);
    if (is_new) open_.push_back(number);
    return is_new;
  }

  /// Depth first soon reaches a result, and breadth first is not lost on an endless path. So they take turns,
  /// in ever longer spells.
  std::optional<State> take() {
    constexpr std::uint64_t first_spell = 256;
    if (open_.empty()) return std::nullopt;
    const bool dives = std::bit_width(++taken_ / first_spell) % 2 == 0;
    const State state = seen_[dives ? open_.back() : open_.front()];
    dives ? open_.pop_back() : open_.pop_front();
    return state;
  }

 private:
  MultisetTable<Counted> seen_;
  std::deque<std::size_t> open_;
  std::uint64_t taken_ = 0;
  std::vector<Counted> items_;
};

/// The element's count in a sorted multiset, where it is first given a place if need be.
std::uint64_t& count_in(std::vector<Counted>& elements, Term element) {
  auto place = std::ranges::lower_bound(elements, element, TermLess(), &Counted::element);
  if (place == elements.end() || place->element != element) place = elements.insert(place, {element, 0});
  return place->count;
}

class Explorer {
 public:
  Explorer(const Translation& translation, const RunOptions& options, Context& context)
      : translation_(translation), budget_(context.budget), results_(translation, budget_) {
    for (const Stage& stage : polled(translation.stages, budget_))
      runs_.emplace_back(*translation.program, stage.reactions, strategy_of(options), options.store_switches,
                         context);
    outcome_ = {.engine = "store",
                .reactions = std::vector<ReactionReport>(translation.reactions.size()),
                .states = 0};
  }

  Outcome explore(const Contents& contents) && {
    budget_.enter_phase("exploring", "states");
    outcome_.finished = within_limits(budget_, [&] {
      begin(contents);
      while (const std::optional<States::State> state = states_->take()) expand(*state);
    });
    states_.reset();
    outcome_.multisets = std::move(results_).take();
    for (std::size_t stage = 0; stage < runs_.size(); ++stage) {
      runs_[stage].matchers.report(runs_[stage].reports, outcome_.counters);
      merge_reports(translation_.stages[stage].origins, runs_[stage].reports, outcome_);
    }
    return std::move(outcome_);
  }

 private:
  void begin(const Contents& contents) {
    CountedStore store;
    fill(store, contents, translation_.program->terms, budget_);
    std::vector<Counted> elements = store.elements();
    sort_elements(elements, budget_);
    enter(Place(translation_.steps), std::move(elements));
  }

  /// Goes on to the next stage, past the beginnings and ends of loops.
  void enter(Place place, std::vector<Counted> elements) {
    place.move_to_stage([&] { return starts_.add(elements).first; }, budget_);
    if (place.is_end()) return results_.add(std::move(elements));
    const auto [known, is_new] = numbers_.try_emplace(place, places_.size());
    if (is_new) places_.push_back(&known->first);
    states_->add(known->second, elements);
  }

  void expand(States::State state) {
    budget_.take_step();
    ++*outcome_.states;
    const std::size_t place = state.front().count;
    const std::size_t stage = places_[place]->stage();
    std::vector<Counted> elements(state.begin() + 1, state.end());
    StageRun& run = runs_[stage];
    run.store.clear();
    for (const auto& [element, count] : polled(elements, budget_)) run.store.add(element, count);
    bool is_stable = true;
    try {
      const std::optional<Term> priority = least_priority(run);
      for (std::size_t reaction = 0; priority && reaction < run.reactions.size(); ++reaction)
        is_stable &= add_successors(run, place, reaction, *priority, elements) == 0;
    } catch (const Error& error) {
      report_failure(translation_, translation_.stages[stage].origins, run.matchers.failure(error));
    }
    run.matchers.rest();
    if (is_stable) enter(places_[place]->next(), std::move(elements));
  }

  /// Nothing if it finds that no reaction applies. Fixed priorities are tried in order, so that what cannot
  /// fire is not evaluated.
  static std::optional<Term> least_priority(StageRun& run) {
    if (!has_priorities(run.reactions)) return Term::small(0);
    std::vector<std::size_t> order(run.reactions.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
      const auto first = fixed_priority(run.reactions[a]);
      const auto second = fixed_priority(run.reactions[b]);
      return second && (!first || TermLess()(*first, *second));
    });
    std::optional<Term> least;
    const auto is_less = [&](std::optional<Term> priority) {
      return priority && (!least || TermLess()(*priority, *least));
    };
    ReactionEffect effect;
    for (const std::size_t reaction : order) {
      const std::optional<Term> fixed = fixed_priority(run.reactions[reaction]);
      ReactionMatcher& matcher = run.matchers.turn_to(reaction);
      for (matcher.start(); (!fixed || is_less(fixed)) && matcher.next();)
        if (const auto priority = matcher.priority(); is_less(priority) && matcher.applies_or_fails(effect))
          least = priority;
    }
    return least;
  }

  std::uint64_t add_successors(StageRun& run, std::size_t place, std::size_t reaction, Term priority,
                               const std::vector<Counted>& elements) {
    if (fixed_priority(run.reactions[reaction]).value_or(priority) != priority) return 0;
    ReactionMatcher& matcher = run.matchers.turn_to(reaction);
    std::uint64_t found = 0;
    for (matcher.start(); matcher.next();) {
      if (matcher.priority() != priority) continue;
      for (const ReactionEffect& effect : matcher.evaluate_all()) {
        next_ = elements;
        for (std::size_t pattern = 0; pattern < matcher.reaction().taken.size(); ++pattern)
          count_in(next_, run.store[matcher.slot(pattern)].element) -= matcher.reaction().copies_for(pattern);
        for (const auto& [product, copies] : polled(effect.products, budget_))
          if ((count_in(next_, product) += copies) > Term::largest_small) fail_on_count();
        outcome_.counters.duplicates += states_->add(place, next_) ? 0 : 1;
        ++found;
      }
    }
    run.reports[reaction].fired += found;
    return found;
  }

  const Translation& translation_;
  Budget& budget_;
  std::deque<StageRun> runs_;
  std::optional<States> states_{budget_};  // Dropped at the end, to leave memory for the results.
  std::map<Place, std::size_t> numbers_;
  std::vector<const Place*> places_;
  MultisetTable<Counted> starts_{budget_};  // The multisets with which passes of `repeat: stable` have begun.
  Results results_;
  std::vector<Counted> next_;
  Outcome outcome_;
};

}  // namespace

Outcome explore_stages(const Translation& translation, const Contents& contents, const RunOptions& options,
                       Context& context) {
  return Explorer(translation, options, context).explore(contents);
}

}  // namespace retort::gamma

#include "theories/reactions/store/store_join.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include <absl/container/flat_hash_set.h>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort {

StoreJoin::StoreJoin(MatchContext& matching, const Reaction& reaction)
    : matching_(matching),
      reaction_(reaction),
      width_(reaction.taken.size() + reaction.kept.size()),
      conditions_(matching, reaction),
      bindings_(reaction.variables.size()) {
  for (const auto* group : {&reaction.taken, &reaction.kept, &reaction.present}) {
    for (const Term pattern : *group) {
      patterns_.emplace_back(matching, pattern, conditions_.simplified(), reaction.variables.size());
      levels_.push_back({StoreRow(matching)});
    }
  }
  chosen_.resize(patterns_.size());
  held_.resize(patterns_.size());
  absl::flat_hash_set<Term> distinct;
  for (const ElementPattern& pattern : std::span(patterns_).first(width_)) distinct.insert(pattern.term());
  has_twins_ = distinct.size() < width_ && matching.switches.is_on(StoreShortCut::twin_patterns);
  if (matching.switches.is_on(StoreShortCut::crowd_counts)) find_crowds();
}

void StoreJoin::find_crowds() {
  absl::flat_hash_map<Term, std::size_t> uncounted;
  for (const ElementPattern& pattern : std::span(patterns_).first(width_)) ++uncounted[pattern.outline()];
  for (std::size_t pattern = 0; pattern < width_; ++pattern)
    if (const std::size_t alike = std::exchange(uncounted[patterns_[pattern].outline()], 0);
        alike >= tuning::least_crowd)
      crowds_.emplace_back(pattern, alike);
}

void StoreJoin::start() {
  while (depth_ > 0) close();
  bindings_.undo(0);
  fixed_.clear();
  alternatives_.clear();
  fresh_ = true;
}

void StoreJoin::start_with_labels(std::span<const Term> values) {
  start();
  fresh_ = std::ranges::equal(reaction_.labels, values,
                              [&](Term label, Term value) { return bindings_.match(label, value); });
}

void StoreJoin::start_within(const GroundBindings& outer, std::span<const std::size_t> variables) {
  start();
  for (const std::size_t variable : variables) bindings_.bind(variable, outer[variable]);
}

bool StoreJoin::next() {
  if (!fresh_ && version_ != matching_.store.version()) retreat_from_changes();
  version_ = matching_.store.version();
  if (take_alternative()) return true;
  bool forward =
      std::exchange(fresh_, false) && has_enough_elements() && conditions_.hold_so_far(bindings_, 0);
  for (;;) {
    if (forward && depth_ < levels_.size()) {
      open(levels_[depth_]);
    } else if (forward) {
      ++matching_.counters.matches;
      before_definitions_ = bindings_.mark();
      if (has_enough_copies() && conditions_.hold_at_last(bindings_, alternatives_)) return true;
    }
    if (depth_ == 0) return false;
    forward = advance(levels_[depth_ - 1]);
    if (!forward) close();
  }
}

bool StoreJoin::take_alternative() {
  if (alternatives_.empty()) return false;
  bindings_.undo(before_definitions_);
  bindings_.adopt(alternatives_.back());
  alternatives_.pop_back();
  return true;
}

std::uint64_t StoreJoin::copies_held(StoreSlot slot, std::size_t patterns) const {
  std::uint64_t copies = 0;
  for (std::size_t pattern = 0; pattern < patterns; ++pattern)
    if (chosen_[pattern].slot == slot) copies += std::min(reaction_.copies_for(pattern), ~copies);
  return copies;
}

// The levels have held one copy for each pattern.
bool StoreJoin::has_enough_copies() const {
  return reaction_.copies.empty() ||
         std::ranges::all_of(std::span(chosen_).first(width_), [&](Choice choice) {
           return copies_held(choice.slot, width_) <= matching_.store[choice.slot].count;
         });
}

bool StoreJoin::has_enough_elements() {
  return std::ranges::all_of(crowds_, [&](const auto& crowd) {
    const StoreIndex& index = patterns_[crowd.first].index(0);
    std::uint64_t copies = 0;
    for (StoreSlot at = index.bucket(0).first; at != no_slot && copies < crowd.second; at = index.after(at))
      copies += matching_.store[at].count;
    return copies >= crowd.second;
  });
}

void StoreJoin::open(Level& level) {
  const Level* outer = depth_ > 0 ? &levels_[depth_ - 1] : nullptr;
  level.held = outer == nullptr ? 0 : outer->held + (outer->pattern < width_ ? 1 : 0);
  level.cursor = 0;
  level.mark = bindings_.mark();
  level.ways.clear();
  ElementPattern::Lookup lookup{&matching_.store.everything(), 0};
  if (depth_ < fixed_.size()) {
    std::tie(level.pattern, level.given) = fixed_[depth_];
  } else if (outer == nullptr || !has_twins_ || !follow_twin(level, outer->pattern)) {
    level.given = no_slot;
    lookup = choose_pattern(level);
  }
  level.row.open(*lookup.index, lookup.key, std::span(held_).first(level.pattern < width_ ? level.held : 0));
  ++depth_;
}

bool StoreJoin::follow_twin(Level& level, std::size_t filled) {
  const Term term = patterns_[filled].term();
  for (std::size_t pattern = 0; pattern < width_; ++pattern) {
    if (chosen_[pattern].slot != no_slot || patterns_[pattern].term() != term) continue;
    level.pattern = pattern;
    level.given = chosen_[filled].slot;
    return true;
  }
  return false;
}

ElementPattern::Lookup StoreJoin::choose_pattern(Level& level) {
  const bool has_choice = depth_ + 1 < levels_.size() && matching_.strategy.orders_patterns();
  ElementPattern::Lookup best{};
  std::size_t fewest = SIZE_MAX;
  for (std::size_t pattern = 0; pattern < patterns_.size() && fewest > 1; ++pattern) {
    if (chosen_[pattern].slot != no_slot) continue;
    const ElementPattern::Lookup lookup = patterns_[pattern].look_up(bindings_);
    const std::size_t size = has_choice ? lookup.index->bucket(lookup.key).size : 0;
    if (size >= fewest) continue;
    fewest = size;
    best = lookup;
    level.pattern = pattern;
  }
  return best;
}

bool StoreJoin::advance(Level& level) {
  const Term pattern = patterns_[level.pattern].term();
  for (;;) {
    matching_.budget.check();
    bindings_.undo(level.mark);
    if (!level.ways.empty()) {
      const bool agrees = bindings_.adopt(level.ways.back());
      level.ways.pop_back();
      if (agrees && conditions_.hold_so_far(bindings_, depth_)) return true;
      continue;
    }
    const StoreSlot at = offer(level);
    if (at == no_slot) return false;
    if (level.row.spare(at) == 0) continue;
    const Term element = matching_.store[at].element;
    chosen_[level.pattern] = {at, element};
    held_[level.held] = at;
    ++tried_;
    if (!pattern.is_plain()) {
      level.ways = matching_.evaluator.machine().match(pattern, reaction_.variables.size(), element);
      std::ranges::reverse(level.ways);
    } else if (bindings_.match(pattern, element) && conditions_.hold_so_far(bindings_, depth_)) {
      return true;
    }
  }
}

StoreSlot StoreJoin::offer(Level& level) {
  if (level.given != no_slot) return level.cursor++ == 0 ? level.given : no_slot;
  const std::optional<std::size_t> position = matching_.strategy.next(level.row, level.cursor);
  if (!position) return no_slot;
  ++matching_.counters.mutations;
  return level.row.slot(*position);
}

void StoreJoin::retreat_from_changes() {
  alternatives_.clear();
  for (std::size_t depth = 0; depth < depth_; ++depth) {
    Level& level = levels_[depth];
    const auto [at, element] = chosen_[level.pattern];
    if (matching_.store[at].element == element && level.row.spare(at) > 0) continue;
    level.ways.clear();
    while (depth_ > depth + 1) close();
  }
  for (const std::size_t blocked = conditions_.first_blocked(bindings_, depth_); depth_ > blocked;) close();
}

std::vector<Term> StoreJoin::elements() const {
  std::vector<Term> all;
  for (const Choice& choice : chosen_)
    if (choice.slot != no_slot) all.push_back(choice.element);
  return all;
}

bool StoreJoin::repeats_earlier(std::size_t pattern) const {
  return has_twins_ && pattern < width_ &&
         std::any_of(
             patterns_.begin(), patterns_.begin() + pattern,
             [&](const ElementPattern& other) { return other.term() == patterns_[pattern].term(); });
}

bool StoreJoin::build_indexes() {
  if (!reaction_.forbidden.empty() || std::ranges::any_of(patterns_, &ElementPattern::has_computed_key))
    return false;
  // The variables that one step of a join may bind together.
  std::vector<std::vector<std::size_t>> steps;
  steps.reserve(patterns_.size());
  for (const ElementPattern& pattern : patterns_) steps.push_back(variables_of(pattern.term()));
  for (const std::size_t variable : conditions_.defined_variables()) steps.push_back({variable});

  for (std::size_t pattern = 0; pattern < patterns_.size(); ++pattern) {
    std::set<ElementPattern::Keys> possible{0};
    for (std::size_t step = 0; step < steps.size(); ++step) {
      const auto more = step == pattern ? 0 : patterns_[pattern].keys_among(steps[step]);
      for (const auto keys : std::set(possible)) possible.insert(keys | more);
      if (possible.size() > tuning::most_indexes_of_pattern) return false;
    }
    for (const auto keys : possible) patterns_[pattern].index(keys);
  }
  return true;
}

}  // namespace retort

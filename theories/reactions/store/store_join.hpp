// Fills a reaction's patterns from a store, by backtracking. At each level the pattern whose bucket is
// smallest comes next, so the order of a join follows the data.
#pragma once

#include <vector>

#include "theories/reactions/store/element_pattern.hpp"
#include "theories/reactions/store/join_conditions.hpp"
#include "theories/reactions/store/store_row.hpp"

namespace retort {

/// Patterns are numbered: `taken`, then `kept`, then `present`. A search throws what `Evaluator` throws.
class StoreJoin {
 public:
  StoreJoin(MatchContext& matching, const Reaction& reaction);

  /// Begins a search for all matches.
  void start();
  /// Begins a search for the matches in which the reaction's `labels`, which are plain, stand for these
  /// values.
  void start_with_labels(std::span<const Term> values);
  /// Begins a search for the matches in which these variables have the values that they have there.
  void start_within(const GroundBindings& outer, std::span<const std::size_t> variables);
  /// Narrows the search just begun to the matches in which this element fills this pattern.
  void fix(std::size_t pattern, StoreSlot slot) { fixed_.emplace_back(pattern, slot); }
  /// Narrows the search just begun to the matches in which the variable has this value.
  void bind(std::size_t variable, Term value) { fresh_ = fresh_ && bindings_.bind(variable, value); }

  /// Moves to the next match at which the conditions hold and all that must be absent is. A strategy that
  /// offers equal elements finds a match several times.
  ///
  /// The store may change between two calls. The search then goes on from where it was, and what it finds are
  /// true matches, but it may miss some.
  bool next();

  const Reaction& reaction() const { return reaction_; }
  /// The value of each variable at this match.
  std::span<const Term> bindings() const { return bindings_.values(); }
  StoreSlot slot(std::size_t pattern) const { return chosen_[pattern].slot; }
  /// What fills the patterns. After an error in a search, what had been chosen by then.
  std::vector<Term> elements() const;
  /// The number of patterns in `taken` and `kept`.
  std::size_t width() const { return width_; }
  /// With those of `present`.
  std::size_t patterns() const { return patterns_.size(); }
  /// How many copies in the slot this match holds in its first so many patterns.
  std::uint64_t copies_held(StoreSlot slot, std::size_t patterns) const;

  /// Whether the element has the pattern's constructors, which it needs in order to match.
  bool may_fill(std::size_t pattern, Term element) const { return patterns_[pattern].admits(element); }

  /// Whether an earlier pattern is the same, so that fixing an element to this one finds nothing new.
  bool repeats_earlier(std::size_t pattern) const;
  /// How many elements were offered to its patterns.
  std::uint64_t tried() const { return tried_ + conditions_.tried(); }
  /// Builds every index that a search without labels or bound variables could use, after which such a search
  /// only reads the store. False if there would be too many, or some cannot be shared.
  bool build_indexes();

 protected:
  MatchContext& matching() const { return matching_; }

 private:
  struct Choice {
    StoreSlot slot = no_slot;
    Term element;
  };
  struct Level {
    StoreRow row;
    std::size_t pattern = 0;
    StoreSlot given = no_slot;  // The one element to try, where the strategy has no choice.
    std::size_t cursor = 0;
    std::size_t mark = 0;  // Of the trail, before this level bound anything.
    std::size_t held = 0;  // How many copies the earlier levels hold.
    // In which the element has yet to match modulo axioms, the next last.
    std::vector<std::vector<Term>> ways;
  };

  void find_crowds();
  /// Each pattern of a crowd needs a copy of its own, of some element with their constructors.
  bool has_enough_elements();
  void open(Level& level);
  /// A repeat of the pattern just filled, as in `100 of coin`, can only take another copy of its element:
  /// all its variables are bound, and equal values are one element.
  bool follow_twin(Level& level, std::size_t filled);
  ElementPattern::Lookup choose_pattern(Level& level);
  bool advance(Level& level);
  StoreSlot offer(Level& level);
  void close() { chosen_[levels_[--depth_].pattern].slot = no_slot; }
  void retreat_from_changes();
  bool has_enough_copies() const;
  /// Moves to the next way of giving the definitions their values.
  bool take_alternative();

  MatchContext& matching_;
  const Reaction& reaction_;
  std::size_t width_;
  std::vector<ElementPattern> patterns_;
  std::vector<std::pair<std::size_t, std::size_t>> crowds_;  // A pattern, and how many have its outline.
  bool has_twins_ = false;                                   // Two patterns are the same.
  JoinConditions conditions_;

  GroundBindings bindings_;
  std::vector<std::pair<std::size_t, StoreSlot>> fixed_;  // What the first levels are given.
  std::vector<Choice> chosen_;                            // By pattern.
  std::vector<StoreSlot> held_;  // In the order of the levels, leaving out `present`.
  std::vector<Level> levels_;
  std::size_t depth_ = 0;
  std::vector<std::vector<Term>> alternatives_;  // The values of all variables, the next last.
  std::size_t before_definitions_ = 0;           // A mark of the trail.
  std::uint64_t version_ = 0;                    // Of the store, at the last match.
  bool fresh_ = false;
  std::uint64_t tried_ = 0;
};

}  // namespace retort

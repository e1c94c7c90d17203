// Finds the ways in which one reaction applies to a soup, and fires it.
//
//     Reactor reactor(program, soup, strategy, budget);
//     ReactionMatcher matcher(reactor, reaction);
//     ReactionEffect effect;
//     for (matcher.start(); matcher.next();)
//       if (matcher.evaluate(effect)) matcher.fire(effect);
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "theories/multiset/matching/reactor.hpp"
#include "theories/multiset/reactions/reaction.hpp"

namespace retort {

/// The values of a reaction's expressions at one match.
struct ReactionEffect {
  std::vector<Term> erased;
  std::vector<Term> products;
  std::vector<Term> outputs;
};

/// Patterns are numbered: `taken`, then `kept`, then `present`. Functions that evaluate throw what
/// `Evaluator` throws, and a search throws `Stopped` when the budget stops.
class ReactionMatcher {
 public:
  ReactionMatcher(Reactor& reactor, const Reaction& reaction);
  ReactionMatcher(ReactionMatcher&&) noexcept;
  ~ReactionMatcher();

  const Reaction& reaction() const;

  /// Begins a search for all matches.
  void start();
  /// Begins a search for the matches in which the reaction's `labels` stand for these values.
  void start_with_labels(std::span<const Term> values);
  /// Narrows the search just begun to the matches in which this element fills this pattern.
  void fix(std::size_t pattern, SoupSlot slot);
  /// Narrows the search just begun to the matches in which the variable has this value.
  void bind(std::size_t variable, Term value);

  /// Moves to the next match at which the conditions hold and all of `absent` are absent. A strategy that
  /// offers equal elements finds a match several times.
  ///
  /// The soup may change between two calls. The search then goes on from where it was, and what it finds are
  /// true matches, but it may miss some.
  bool next();

  /// The value of each variable at this match.
  std::span<const Term> bindings() const;
  /// What fills `taken`, then `kept`. After an error in a search, what had been chosen by then.
  std::vector<Term> elements() const;
  SoupSlot slot(std::size_t pattern) const;

  /// Takes the first value of each expression. False if one has none, in which case the rule does not apply.
  bool evaluate(ReactionEffect& effect);
  /// One for each combination of the products' values.
  std::vector<ReactionEffect> evaluate_all();
  /// Removes what this match takes and erases, and adds the products.
  void fire(const ReactionEffect& effect);

  /// Whether the element has the pattern's constructors, which it needs in order to match.
  bool may_fill(std::size_t pattern, Term element) const;
  /// How many elements were offered to the last pattern of a join.
  std::uint64_t tried() const;
  /// Builds every index that a search without labels or bound variables could use, after which such a search
  /// only reads the soup. False, with nothing built, if there would be too many.
  bool build_indexes();

 private:
  class Join;
  std::unique_ptr<Join> join_;
};

}  // namespace retort

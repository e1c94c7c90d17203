// Finds the ways in which one reaction applies to a store, and fires it.
//
//     MatchContext matching(program, store, strategy, budget);
//     ReactionMatcher matcher(matching, reaction);
//     ReactionEffect effect;
//     for (matcher.start(); matcher.next();)
//       if (matcher.evaluate(effect)) matcher.fire(effect, gone);
#pragma once

#include <vector>

#include "theories/reactions/batch.hpp"
#include "theories/reactions/store/store_join.hpp"

namespace retort {

/// The values of a reaction's expressions at one match.
struct ReactionEffect {
  std::vector<Term> erased;
  /// All that the firing adds: its products, its batches, and what it derives and is absent.
  std::vector<Counted> products;
  std::vector<Term> outputs;
};

class ReactionMatcher : public StoreJoin {
 public:
  ReactionMatcher(MatchContext& matching, const Reaction& reaction);

  /// Takes the first value of each expression. False if one has none, or a derivation has nothing to add. The
  /// rule then does not apply.
  bool evaluate(ReactionEffect& effect);
  /// For a match whose turn may never come. One that fails counts, so that it fails in its turn.
  bool applies_or_fails(ReactionEffect& effect);
  /// One for each combination of the products' values.
  std::vector<ReactionEffect> evaluate_all();
  /// At this match. Nothing if it has no value.
  std::optional<Term> priority();

  /// Removes what this match takes and erases, and adds the products. What is then gone is added to `gone`.
  void fire(const ReactionEffect& effect, std::vector<Term>& gone);

 private:
  bool evaluate_each(std::span<const Term> expressions, std::vector<Term>& values);
  /// Adds the batches and the derived elements to the products.
  bool complete(std::vector<Counted>& products);
  bool add_batch(const Batch& batch, std::vector<Counted>& products);
  /// Of the products from `first` on, drops those that will be there anyway.
  void keep_absent(std::vector<Counted>& products, std::size_t first) const;

  bool products_may_vary_;
  std::vector<Batch> batches_;
  std::vector<Batch> derived_;
  std::vector<Term> values_;  // The bindings, with those of a batch's ranges.
};

}  // namespace retort

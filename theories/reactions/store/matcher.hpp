// Finds the ways in which one reaction applies to a store, and fires it.
//
//     MatchContext matching(program, store, strategy, budget);
//     ReactionMatcher matcher(matching, reaction);
//     ReactionEffect effect;
//     for (matcher.start(); matcher.next();)
//       if (matcher.evaluate(effect)) matcher.fire(effect);
#pragma once

#include <vector>

#include "theories/reactions/store/store_join.hpp"

namespace retort {

/// The values of a reaction's expressions at one match.
struct ReactionEffect {
  std::vector<Term> erased;
  std::vector<Term> products;
  std::vector<Term> outputs;
};

class ReactionMatcher : public StoreJoin {
 public:
  ReactionMatcher(MatchContext& matching, const Reaction& reaction);

  /// Takes the first value of each expression. False if one has none, in which case the rule does not apply.
  bool evaluate(ReactionEffect& effect);
  /// One for each combination of the products' values.
  std::vector<ReactionEffect> evaluate_all();
  /// Removes what this match takes and erases, and adds the products.
  void fire(const ReactionEffect& effect);

 private:
  bool evaluate_each(std::span<const Term> expressions, std::vector<Term>& values);

  bool products_may_vary_;
};

}  // namespace retort

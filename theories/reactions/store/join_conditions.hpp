// Tests a reaction's conditions as a join binds their variables.
#pragma once

#include <optional>
#include <vector>

#include "theories/reactions/ground_bindings.hpp"
#include "theories/reactions/reaction.hpp"
#include "theories/reactions/store/match_context.hpp"

namespace retort {

/// A harmless condition is tested as soon as it can be. The others wait until every pattern is filled, and
/// keep their order, so none fails or loops unless it would in the rule. An early test that overflows counts
/// as passed, and from then on every match has all its conditions tested again in their order.
class JoinConditions {
 public:
  JoinConditions(MatchContext& matching, const Reaction& reaction);

  /// Called when `depth` patterns are filled; forgets what was tested from that depth on. An equation such as
  /// `j == i + 1` binds `j`, which lets an index find the next element. The equation holds for no other
  /// value, and matching compares a bound variable, so it needs no further test.
  bool hold_so_far(GroundBindings& bindings, std::size_t depth);
  bool hold_at_last(const GroundBindings& bindings);

  /// The variables that equations may bind.
  std::vector<std::size_t> defined_variables() const;

 private:
  struct Definition {
    std::size_t variable;
    Term expression;
    std::vector<std::size_t> needs;
  };
  struct Early {
    Term condition;
    std::vector<std::size_t> needs;
    std::vector<Definition> definitions;
    std::size_t tested_at = untested;
  };
  struct Late {
    Term condition;
    bool has_several_values;
  };
  static constexpr std::size_t untested = SIZE_MAX;

  static std::vector<Definition> definitions_in(Term condition);
  /// As `MatchContext::evaluate`, but nothing on overflow.
  std::optional<Term> evaluate_early(Term expression, const GroundBindings& bindings);
  bool define(const Early& early, GroundBindings& bindings);
  bool holds(const Late& late, const GroundBindings& bindings);

  MatchContext& matching_;
  const Reaction& reaction_;
  std::vector<Early> early_;
  std::vector<Late> late_;
  bool has_overflowed_ = false;
};

}  // namespace retort

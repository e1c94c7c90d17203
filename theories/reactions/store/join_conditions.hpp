// Tests a reaction's conditions as a join binds their variables.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "theories/reactions/ground_bindings.hpp"
#include "theories/reactions/reaction.hpp"
#include "theories/reactions/store/match_context.hpp"

namespace retort {

class StoreJoin;

/// A harmless condition is tested as soon as it can be, and so is an absence whose conditions cannot loop.
/// The others wait until every pattern is filled, and keep their order, so none fails or loops unless it
/// would in the rule. An early test that fails counts as passed, and from then on every match has all its
/// tests made again in their order.
class JoinConditions {
 public:
  JoinConditions(MatchContext& matching, const Reaction& reaction);
  JoinConditions(JoinConditions&&) noexcept;
  ~JoinConditions();

  /// The reaction's conditions, with small functions inlined.
  std::span<const Term> simplified() const { return conditions_; }

  /// Called when `depth` patterns are filled; forgets what was tested from that depth on. An equation such as
  /// `j == i + 1` binds either variable from the other, which lets an index find the next element. The
  /// equation holds for no other value, and matching compares a bound variable, so it needs no further test.
  bool hold_so_far(GroundBindings& bindings, std::size_t depth);
  /// Binds the defined variables. If they can have other values too, adds the bindings for each of those.
  bool hold_at_last(GroundBindings& bindings, std::vector<std::vector<Term>>& alternatives);
  /// After the store has changed under a search at `depth`: the least depth whose early absence no longer
  /// holds, or else `depth`.
  std::size_t first_blocked(const GroundBindings& bindings, std::size_t depth);

  /// The variables that equations may bind.
  std::vector<std::size_t> defined_variables() const;
  /// How many elements were offered to the absences.
  std::uint64_t tried() const;

 private:
  static constexpr std::size_t untested = SIZE_MAX;

  struct Solved {
    std::size_t variable;
    Term expression;
    std::vector<std::size_t> needs;
    bool for_integers;  // It was rearranged, which would round a float.
  };
  struct Early {
    Term condition;
    std::vector<std::size_t> needs;
    std::vector<Solved> solutions;
    /// It may fail, so it only finds a key, and is tested in its turn.
    bool is_key_only = false;
    std::size_t tested_at = untested;
  };
  struct Forbidden;
  /// A condition, or else an absence.
  struct Test {
    Term condition;
    Forbidden* absence = nullptr;
    bool has_several_values = false;
    bool is_early = false;
  };

  void add_condition(Term condition, bool is_definition);
  void add_absence(Term item);
  std::vector<Solved> solutions_of(Term condition) const;
  /// As `MatchContext::evaluate`, but nothing if that fails.
  std::optional<Term> evaluate_early(Term expression, const GroundBindings& bindings);
  bool define(const Early& early, GroundBindings& bindings);
  bool is_blocked_early(Forbidden& absence, const GroundBindings& bindings);
  bool hold_from(std::size_t first, GroundBindings& bindings, std::vector<std::vector<Term>>& alternatives);
  bool holds(const Test& test, const GroundBindings& bindings);

  MatchContext& matching_;
  const Reaction& reaction_;
  std::vector<bool> matched_;
  std::vector<Term> conditions_;
  std::vector<Early> early_;
  std::vector<std::unique_ptr<Forbidden>> absences_;
  std::vector<Test> tests_;  // All of them, in their turn.
  bool has_failed_early_ = false;
};

}  // namespace retort

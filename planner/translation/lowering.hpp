// From a description's formulas to those of reactions, which the fast engines read.
#pragma once

#include "planner/input/description.hpp"
#include "theories/reactions/formulas/algebra.hpp"
#include "theories/reactions/reaction.hpp"

namespace retort::planner {

class Lowering {
 public:
  /// `values` is by `NameId`, and `predicates` by `PredicateId`. Quantifiers join the background's binders.
  Lowering(const Description& description, std::span<const Term> values, std::span<const Symbol> predicates,
           formulas::Background& background)
      : description_(description), values_(values), predicates_(predicates), background_(background) {}

  /// Of an action in its normal form.
  Reaction reaction(const Schema& action, Symbol label, const Rule& rule);

  Term statement(const Formula& formula, std::span<const std::string> variables);

 private:
  Term lower(const Formula& formula);
  Term pattern(const Formula& fact);
  Term connective(const Formula& formula);
  Term quantifier(const Formula& formula);
  Term witness(const Formula& quantifier);
  Term variable(std::size_t index) const { return Term::variable(index + (index < declared_ ? 0 : hidden_)); }
  std::optional<Term> as_join_condition(const Formula& condition) const;
  Term stored(const Formula& argument) const;

  const Description& description_;
  const std::span<const Term> values_;
  const std::span<const Symbol> predicates_;
  formulas::Background& background_;
  const formulas::Algebra algebra_{background_};
  // Of the scope that is being lowered. The variables for its patterns' wildcards follow the declared ones.
  std::span<const std::string> variables_;
  std::size_t declared_ = 0;
  std::size_t hidden_ = 0;
};

}  // namespace retort::planner

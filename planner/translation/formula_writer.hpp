// Writes formulas as ACRWL expressions over a situation, with the functions of library.acrwl.
#pragma once

#include <absl/container/flat_hash_set.h>

#include "planner/input/strata.hpp"
#include "planner/translation/identifiers.hpp"
#include "planner/translation/signature.hpp"

namespace retort::planner {

/// For one rule.
class FormulaWriter {
 public:
  using Expression = syntax::Expression;

  /// Which of an effect's leaves a list has.
  enum class Part : std::uint8_t { facts, numbers, costs };

  FormulaWriter(const Description& description, const Signature& signature,
                const absl::flat_hash_set<std::string>& functions, std::span<const std::string> variables,
                Span span);

  Expression variable(std::size_t index) const { return name(variables_[index]); }
  Expression situation() const { return name(situation_); }
  /// The situation after the step, in which `worsen` reads its operand again.
  Expression next() const { return name(next_); }
  Expression new_variable(std::string_view wanted) { return name(identifier(wanted)); }

  /// A condition as a `Bool`, or a value as an `Object`.
  Expression write(const Formula& formula);

  /// `wildcard` stands for each wildcard.
  Expression fact(PredicateId predicate, std::span<const Formula> arguments, const Expression& wildcard);

  /// A list, of changes or of amounts. Nothing if it is sure to be empty.
  std::optional<Expression> list(std::span<const Formula> effects, Part part);

  /// The body of a recursive definition: `True` if it follows, and otherwise `False` or no value.
  Expression follows(const Formula& condition, bool is_positive, std::span<const Stratum> strata,
                     std::size_t own);

  template <typename... Operands>
  Expression call(std::string function, Operands... operands) const {
    return make_expression(Expression::Kind::call, std::move(function), span_, std::move(operands)...);
  }
  template <typename... Operands>
  Expression constructor(std::string symbol, Operands... operands) const {
    return make_expression(Expression::Kind::constructor, std::move(symbol), span_, std::move(operands)...);
  }
  Expression name(std::string text) const {
    return make_expression(Expression::Kind::name, std::move(text), span_);
  }
  Expression integer(std::string digits) const {
    return make_expression(Expression::Kind::integer, std::move(digits), span_);
  }
  /// A balanced tree of a function of two operands.
  Expression join(const std::string& function, std::span<Expression> operands, const char* neutral) const;

 private:
  std::string identifier(std::string_view wanted);
  Expression constant(NameId id, bool is_stored) const;
  Expression stored(const Formula& value);
  Expression pattern(const Formula& fact) {
    return this->fact(fact.index, fact.operands, constructor("Any"));
  }
  Expression derived(const std::string& prefix, const Formula& atom);
  Expression presence(const Formula& fact);
  Expression compare(const Formula& comparison);
  Expression calculate(const Formula& arithmetic);
  Expression connect(const Formula& logic);
  Expression quantify(std::string function, const Formula& quantifier, Expression body);
  std::optional<Expression> leaf(const Formula& effect, Part part);

  const Description& description_;
  const Signature& signature_;
  const absl::flat_hash_set<std::string>& functions_;
  const Span span_;
  Identifiers identifiers_;
  std::vector<std::string> variables_;
  std::string situation_;
  std::string next_;
};

/// The prefixes of the functions for a derived predicate: one that gives a `Bool`, and a tabled one under it.
constexpr const char* holds_prefix = "holds";
constexpr const char* follows_prefix = "follows";

}  // namespace retort::planner

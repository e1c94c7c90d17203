#include "engine/narrowing/bytecode/operand_patterns.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"

namespace retort::bytecode {
namespace {

/// The theory evaluates a hint that may be several operands. So such an equation counts only if no condition
/// before it calls anything, and so might be its guard.
std::optional<Term> required_value(Term variable, Symbol head, std::span<const Joinability> conditions,
                                   const std::function<bool(Term)>& is_known) {
  bool may_be_guarded = false;
  for (const auto& [left, right] : conditions) {
    if (left == variable || right == variable) {
      const Term other = left == variable ? right : left;
      const bool may_be_several = other.is_variable() || other.has_head(head);
      if ((other.is_variable() ? is_known(other) : other.is_data()) && !(may_be_several && may_be_guarded))
        return other;
    }
    may_be_guarded = may_be_guarded || !left.is_data() || !right.is_data();
  }
  return std::nullopt;
}

}  // namespace

ArrangedPattern arrange_operands(TermStore& terms, Term pattern, std::span<const Joinability> conditions,
                                 const std::function<bool(Term)>& is_known) {
  const Symbol head = pattern.symbol();
  std::vector<Term> operands;
  visit(pattern, [&](Term part) {
    if (!part.has_head(head)) operands.push_back(part);
    return part.has_head(head);
  });
  const auto hint_for = [&](Term operand) {
    return operand.is_variable() ? required_value(operand, head, conditions, is_known) : operand;
  };
  const auto best = std::ranges::max_element(operands, {}, [&](Term operand) {
    const std::optional<Term> hint = hint_for(operand);
    return !hint ? 0 : is_known(*hint) ? 3 : hint->has_head(head) ? 1 : 2;
  });
  std::rotate(operands.begin(), best, best + 1);
  return {terms.chain(head, std::span(operands).first(operands.size() - 1), operands.back()),
          hint_for(operands.front())};
}

}  // namespace retort::bytecode

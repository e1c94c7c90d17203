// How tightly operators bind, for the parser and the printer.
#pragma once

#include <optional>
#include <string_view>

namespace retort::syntax {

/// From the loosest.
enum class Precedence {
  conditional,
  disjunction,
  conjunction,
  negation,
  comparison,
  append,
  sum,
  product,
  sign
};

constexpr Precedence tighter(Precedence level) {
  return static_cast<Precedence>(static_cast<int>(level) + 1);
}

/// Empty for a word that is no infix operator.
constexpr std::optional<Precedence> infix_precedence(std::string_view spelling) {
  if (spelling == "or") return Precedence::disjunction;
  if (spelling == "and") return Precedence::conjunction;
  for (const std::string_view comparison : {"==", "!=", "<", "<=", ">", ">="})
    if (spelling == comparison) return Precedence::comparison;
  if (spelling == "++") return Precedence::append;
  if (spelling == "+" || spelling == "-") return Precedence::sum;
  if (spelling == "*" || spelling == "/" || spelling == "%") return Precedence::product;
  return std::nullopt;
}

}  // namespace retort::syntax

// How tightly operators bind, for the parser and the printer.
#pragma once

#include <optional>
#include <string_view>

namespace retort::syntax {

/// From the loosest.
enum class Precedence {
  conditional,
  implication,
  disjunction,
  conjunction,
  negation,
  counting,
  comparison,
  range,
  append,
  sum,
  product,
  sign
};

constexpr Precedence tighter(Precedence level) {
  return static_cast<Precedence>(static_cast<int>(level) + 1);
}

/// The further operators of planning problems. The words are names wherever an operand is expected.
constexpr std::optional<Precedence> free_text_precedence(std::string_view spelling) {
  if (spelling == "in") return Precedence::comparison;
  if (spelling == "implies") return Precedence::implication;
  if (spelling == "of") return Precedence::counting;
  if (spelling == "..") return Precedence::range;
  return std::nullopt;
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

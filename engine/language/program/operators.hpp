// The symbols that are written with syntax of their own: operators and brackets.
#pragma once

#include <array>
#include <string_view>

#include "engine/language/terms/symbol.hpp"

namespace retort {

struct Operator {
  std::string_view spelling;
  std::size_t arity;
  Symbol symbol;
};

/// `++` reads as `append`, and becomes `concatenate` where the operands turn out to be strings.
inline constexpr auto operators = std::to_array<Operator>({
    {"if", 3, builtin::if_then_else},
    {"and", 2, builtin::conjunction},
    {"or", 2, builtin::disjunction},
    {"not", 1, builtin::negation},
    {"++", 2, builtin::append},
    {"++", 2, builtin::primitive(Primitive::concatenate)},
    {"+", 2, builtin::primitive(Primitive::add)},
    {"-", 2, builtin::primitive(Primitive::subtract)},
    {"*", 2, builtin::primitive(Primitive::multiply)},
    {"/", 2, builtin::primitive(Primitive::divide)},
    {"%", 2, builtin::primitive(Primitive::remainder)},
    {"-", 1, builtin::primitive(Primitive::negate)},
    {"==", 2, builtin::primitive(Primitive::equal)},
    {"!=", 2, builtin::primitive(Primitive::unequal)},
    {"<", 2, builtin::primitive(Primitive::less)},
    {"<=", 2, builtin::primitive(Primitive::less_equal)},
    {">", 2, builtin::primitive(Primitive::greater)},
    {">=", 2, builtin::primitive(Primitive::greater_equal)},
});

struct Brackets {
  std::string_view opener;
  std::string_view closer;
  Symbol nil;
  Symbol cons;
};

inline constexpr Brackets list_brackets{"[", "]", builtin::nil, builtin::cons};
inline constexpr Brackets multiset_brackets{"{[", "]}", builtin::multiset_nil, builtin::multiset_cons};
inline constexpr Brackets set_brackets{"{", "}", builtin::set_nil, builtin::set_cons};
inline constexpr std::array all_brackets{list_brackets, multiset_brackets, set_brackets};

}  // namespace retort

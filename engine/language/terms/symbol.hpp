// The heads of terms: constructors, defined functions and built-in operators.
#pragma once

#include <compare>
#include <cstdint>

namespace retort {

/// A place in a `Program`'s signature. It carries its kind, so that terms know theirs without a look-up.
class Symbol {
 public:
  enum class Kind : std::uint32_t {
    free,       ///< A constructor that heads no axiom.
    algebraic,  ///< A constructor that does.
    function,   ///< Defined by rules.
    primitive,  ///< Computed from the values of its operands.
  };

  constexpr Symbol() = default;
  constexpr Symbol(std::uint32_t index, Kind kind) : bits_(index << 2 | static_cast<std::uint32_t>(kind)) {}
  static constexpr Symbol from_bits(std::uint32_t bits) { return {bits >> 2, static_cast<Kind>(bits & 3)}; }

  constexpr std::uint32_t bits() const { return bits_; }
  constexpr std::uint32_t index() const { return bits_ >> 2; }
  constexpr Kind kind() const { return static_cast<Kind>(bits_ & 3); }
  constexpr bool is_constructor() const { return (bits_ & 2) == 0; }
  constexpr bool is_algebraic() const { return kind() == Kind::algebraic; }
  constexpr bool is_function() const { return kind() == Kind::function; }
  constexpr bool is_primitive() const { return kind() == Kind::primitive; }

  constexpr auto operator<=>(const Symbol&) const = default;

 private:
  std::uint32_t bits_ = 0;
};

/// Every operand is demanded in full, and must be ground. `fails`, `once` and `solutions` differ: their
/// operand is a call of a defined function, and it is that call's arguments that are demanded.
enum class Primitive : std::uint32_t {
  add,
  subtract,
  multiply,
  divide,
  remainder,
  negate,
  equal,
  unequal,
  less,
  less_equal,
  greater,
  greater_equal,
  concatenate,  ///< `++` on strings.
  to_float,
  floor,
  square_root,
  show,
  characters,  ///< A string's characters, as a list of strings.
  elements,    ///< A multiset's elements, as a sorted list.
  members,     ///< A set's members, as a sorted list.
  absent,      ///< `absent(x, m)`: the multiset `m` holds no `x`.
  erase,       ///< `erase(x, m)`: the multiset `m` with no `x` left.
  fails,       ///< `fails(f(a))`: the call has no value.
  once,        ///< `once(f(a))`: the first value found for the call.
  solutions,   ///< `solutions(f(a))`: the set of the call's values.
  exponential,
  logarithm,
  sine,
  cosine,
  power,
  round,  ///< To the nearest integer, halves away from zero.
  multiset_size,
  multiset_count,   ///< Of an element and a multiset, as are the next and their like on sets.
  multiset_remove,  ///< One copy, if there is one.
  set_size,
  set_member,
  discard,  ///< The set without the element.
};

/// The symbols that every program has, at the same places.
namespace builtin {

constexpr Symbol no{0, Symbol::Kind::free};
constexpr Symbol yes{1, Symbol::Kind::free};
constexpr Symbol nil{2, Symbol::Kind::free};
constexpr Symbol cons{3, Symbol::Kind::free};
constexpr Symbol multiset_nil{4, Symbol::Kind::free};
constexpr Symbol multiset_cons{5, Symbol::Kind::algebraic};
constexpr Symbol set_nil{6, Symbol::Kind::free};
constexpr Symbol set_cons{7, Symbol::Kind::algebraic};

// These have ordinary rules, so an engine need not know them.
constexpr Symbol if_then_else{8, Symbol::Kind::function};
constexpr Symbol conjunction{9, Symbol::Kind::function};
constexpr Symbol disjunction{10, Symbol::Kind::function};
constexpr Symbol negation{11, Symbol::Kind::function};
constexpr Symbol append{12, Symbol::Kind::function};

constexpr std::uint32_t first_primitive = 13;
constexpr std::uint32_t first_tuple = first_primitive + static_cast<std::uint32_t>(Primitive::discard) + 1;
constexpr std::uint32_t widest_tuple = 256;

constexpr Symbol primitive(Primitive which) {
  return {first_primitive + static_cast<std::uint32_t>(which), Symbol::Kind::primitive};
}
constexpr Primitive primitive_of(Symbol symbol) {
  return static_cast<Primitive>(symbol.index() - first_primitive);
}
/// `if`, `and`, `or` and `not`, whose rules call nothing.
constexpr bool is_connective(Symbol symbol) {
  return symbol >= if_then_else && symbol <= negation;
}
/// `fails`, `once` and `solutions`, whose result takes a search.
constexpr bool is_search(Symbol symbol) {
  return symbol >= primitive(Primitive::fails) && symbol <= primitive(Primitive::solutions);
}
constexpr Symbol tuple(std::size_t width) {
  return {first_tuple + static_cast<std::uint32_t>(width), Symbol::Kind::free};
}
constexpr bool is_tuple(Symbol symbol) {
  return symbol.index() >= first_tuple && symbol.index() <= first_tuple + widest_tuple;
}

}  // namespace builtin

}  // namespace retort

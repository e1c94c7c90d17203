// Values and expressions, each in one tagged machine word.
#pragma once

#include <bit>
#include <cassert>
#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

#include "engine/language/terms/symbol.hpp"

namespace retort {

/// Terms are interned: two from one `TermStore` are written alike exactly when their words are equal.
///
///     ......0   an integer of 63 bits, so that words add and compare as the integers do
///     .....01   a float of ordinary size, rotated
///     ....011   the address of a `Node`
///     ..00111   a symbol with no arguments
///     ..01111   a variable, by number
///     ..1x111   left to the narrowing machine, for its own cells
class Term {
 public:
  /// The head of an interned term. Arguments, limbs or bytes follow it.
  struct Node {
    enum class Kind : std::uint8_t { application, big_integer, real, string };
    enum Trait : std::uint8_t { has_variable = 1, has_call = 2, has_algebraic = 4 };

    std::uint32_t hash;
    std::uint32_t size;  ///< Of what follows: arguments, limbs, or for a string bytes.
    Symbol symbol;
    Kind kind;
    std::uint8_t traits;
    bool negative;
    mutable std::uint8_t life;  ///< The store's own, for reclaiming the node.
  };

  static constexpr std::int64_t largest_small = (std::int64_t{1} << 62) - 1;
  static constexpr std::int64_t least_small = -largest_small - 1;

  constexpr Term() = default;
  static constexpr Term from_word(std::uint64_t word) { return Term(word); }
  static constexpr bool fits_small(std::int64_t n) { return n >= least_small && n <= largest_small; }
  static constexpr Term small(std::int64_t n) { return Term(static_cast<std::uint64_t>(n) << 1); }
  static constexpr Term constant(Symbol symbol) { return Term(std::uint64_t{symbol.bits()} << 5 | 0x07); }
  static constexpr Term boolean(bool truth) { return constant(truth ? builtin::yes : builtin::no); }
  static constexpr Term variable(std::size_t index) { return Term(index << 5 | 0x0F); }
  /// Zero and magnitudes from about 1e-77 to 1e77 fit in the word; `TermStore::real` takes any float.
  static constexpr std::optional<Term> immediate_real(double x) {
    if (x == 0) return Term(zero_real);
    const std::uint64_t word = std::rotl(std::bit_cast<std::uint64_t>(x) + real_bias, 3);
    if ((word & 3) != 2 || word - 1 == zero_real) return std::nullopt;
    return Term(word - 1);
  }

  constexpr std::uint64_t word() const { return word_; }
  constexpr bool is_small() const { return (word_ & 1) == 0; }
  constexpr bool is_variable() const { return (word_ & 0x1F) == 0x0F; }
  constexpr bool is_constant() const { return (word_ & 0x1F) == 0x07; }
  constexpr bool is_node() const { return (word_ & 7) == 3; }
  bool is_big() const { return is(Node::Kind::big_integer); }
  bool is_integer() const { return is_small() || is_big(); }
  bool is_real() const { return (word_ & 3) == 1 || is(Node::Kind::real); }
  bool is_string() const { return is(Node::Kind::string); }
  /// A symbol with its arguments, of which there may be none.
  bool is_application() const { return is_constant() || is(Node::Kind::application); }
  bool is_literal() const { return !is_application() && !is_variable(); }
  bool has_head(Symbol head) const { return is_application() && symbol() == head; }
  bool has_head(Symbol::Kind kind) const { return is_application() && symbol().kind() == kind; }
  /// Has a constructor on top that heads an axiom.
  bool is_algebraic() const { return has_head(Symbol::Kind::algebraic); }
  /// Has `fails`, `once` or `solutions` on top.
  bool is_search() const { return is_application() && builtin::is_search(symbol()); }

  constexpr std::int64_t as_small() const { return static_cast<std::int64_t>(word_) >> 1; }
  constexpr std::size_t variable_index() const {
    assert(is_variable());
    return word_ >> 5;
  }
  double as_real() const {
    if (is_node()) return std::bit_cast<double>(*payload<std::uint64_t>());
    return word_ == zero_real ? 0.0 : std::bit_cast<double>(std::rotr(word_ + 1, 3) - real_bias);
  }
  std::string_view as_string() const { return {payload<char>(), node().size}; }
  Symbol symbol() const { return is_node() ? node().symbol : Symbol::from_bits(word_ >> 5); }
  /// The term without its arguments.
  Term top() const { return is_application() ? constant(symbol()) : *this; }
  /// Empty for anything but an application.
  std::span<const Term> arguments() const {
    return is(Node::Kind::application) ? std::span(payload<Term>(), node().size) : std::span<const Term>();
  }
  Term operator[](std::size_t argument) const {
    assert(argument < arguments().size());
    return payload<Term>()[argument];
  }

  bool is_ground() const { return (traits() & Node::has_variable) == 0; }
  /// Made of constructors, literals and variables alone.
  bool is_data() const { return (traits() & Node::has_call) == 0; }
  bool is_value() const { return is_ground() && is_data(); }
  /// Holds no algebraic constructor, so it is equal to no other term modulo the axioms.
  bool is_plain() const { return (traits() & Node::has_algebraic) == 0; }
  std::uint8_t traits() const {
    if (is_node()) return node().traits;
    if (is_constant()) return traits_of(symbol());
    return is_variable() ? Node::has_variable : 0;
  }
  static constexpr std::uint8_t traits_of(Symbol head) {
    return !head.is_constructor() ? Node::has_call : head.is_algebraic() ? Node::has_algebraic : 0;
  }

  /// Depends on the term's form and not on its address, so it is the same in every run.
  std::uint64_t hash() const { return mix(is_node() ? node().hash : word_); }
  static constexpr std::uint64_t mix(std::uint64_t x) {
    x = (x ^ x >> 32) * 0x9E3779B97F4A7C15;
    return x ^ x >> 29;
  }
  /// For Abseil's tables, whose order of iteration changes from run to run.
  template <typename State>
  friend State AbslHashValue(State state, Term term) {  // NOLINT(readability-identifier-naming)
    return State::combine(std::move(state), term.word_);
  }

  const Node& node() const {
    assert(is_node());
    return *reinterpret_cast<const Node*>(word_ - 3);
  }
  template <typename T>
  const T* payload() const {
    return reinterpret_cast<const T*>(&node() + 1);
  }

  constexpr bool operator==(const Term&) const = default;

 private:
  // Adding the bias turns the top exponent bits 011 and 100 into 10x, which frees two bits for the tag.
  static constexpr std::uint64_t real_bias = std::uint64_t{1} << 60;
  static constexpr std::uint64_t zero_real = 1;

  constexpr explicit Term(std::uint64_t word) : word_(word) {}
  bool is(Node::Kind kind) const { return is_node() && node().kind == kind; }

  std::uint64_t word_ = 0;
};

/// The order of `<` and of printing: numbers by size, strings by code point, constructors as declared and
/// then by their arguments. Integers come before floats, strings, applications and variables.
std::strong_ordering compare(Term a, Term b);

struct TermLess {
  bool operator()(Term a, Term b) const {
    return a.is_small() && b.is_small() ? a.as_small() < b.as_small() : std::is_lt(compare(a, b));
  }
};

}  // namespace retort

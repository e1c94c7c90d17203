// The intermediate form: routines of three-address instructions on machine words. Joins and users' functions
// are lowered to it, and both back ends run it.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "engine/language/terms/term.hpp"
#include "theories/reactions/compiler/columns/globals.hpp"

namespace retort::compiled {

struct Routine;
struct Worker;

struct Operand {
  enum class Place : std::uint8_t { none, constant, local, global };

  Place place = Place::none;
  Word value = 0;  ///< The constant itself, or the number of the local or global word.

  bool is_local() const { return place == Place::local; }
  bool is_constant() const { return place == Place::constant; }
  bool operator==(const Operand&) const = default;
};

inline Operand constant(Word word) {
  return {Operand::Place::constant, word};
}
inline Operand constant(Term term) {
  return constant(term.word());
}

using Label = std::uint32_t;
constexpr Label no_label = ~Label{0};

enum class Test : std::uint8_t { equal, unequal, less, at_least, greater, at_most };

/// Each test stands next to its opposite.
inline Test opposite(Test test) {
  return static_cast<Test>(static_cast<std::uint8_t>(test) ^ 1);
}

/// `a`, `b` and `c` are the operands. An instruction that *may fail* goes to `target` when it does, and
/// leaves the exception with the worker.
enum class Op : std::uint8_t {
  // Unsigned words, wrapping round.
  move,
  plus,
  minus,
  times,
  bit_and,
  bit_or,
  shift_right,
  rotate_right,
  load8,  ///< `a[b]`, for an array at the address `a`.
  load32,
  load64,
  store8,  ///< `a[b] = c`.
  store32,
  store64,
  jump,
  branch,  ///< To `target`, if `a test b`.

  // Terms.
  integer,  ///< `a primitive b`, for any numbers, but quickest for small integers. May fail.
  compare,  ///< To `target`, if `a test b` in the order of terms.
  unbox,    ///< The bits of a float term's `double`.
  box,      ///< The reverse. May fail.
  floor,    ///< An unboxed float, rounded down to an integer term. May fail.
  to_real,  ///< An integer term as an unboxed float. May fail.

  // Unboxed floats.
  real,  ///< `a primitive b`, or the square root of `a`. May fail.
  compare_reals,

  // The rest.
  service,     ///< Whatever `service` returns for the operands. May fail.
  service_if,  ///< The same, but only if `a test b`, which is seldom.
  call,        ///< Runs `callee`, with which it shares the global words. May fail.
  succeed,
  fail,
  skip,  ///< A row from `a` up to `b`, such that `filter` surely refuses the rows from `a` until that one.
};

/// A condition on many rows at once, for vector code. All numbers are held as `double`s.
struct Filter {
  enum class Kind : std::uint8_t {
    integers,     ///< The input, which should hold integers.
    reals,        ///< The input, which should hold floats.
    words,        ///< The input as it is, for `same`.
    alive,        ///< Whether the input, an array of bytes, does not say that the row is removed.
    on_integers,  ///< `primitive` of the parts.
    on_reals,
    comparison,  ///< `test` of two numbers.
    same,
    both,
    either,
    negation,
    choice,  ///< If the first part, then the second, else the third.
  };

  Kind kind = Kind::both;
  std::vector<Filter> parts;
  Primitive primitive = Primitive::add;
  Test test = Test::equal;
  std::size_t input = 0;  ///< An operand of `skip`: one term for all rows, or the address of a column.
  bool is_column = false;
};

/// What generated code leaves to C++. It fails by throwing.
using Service = std::function<Word(Worker&, std::span<const Word> operands)>;

inline std::span<const Term> as_terms(std::span<const Word> words) {
  return {reinterpret_cast<const Term*>(words.data()), words.size()};
}

struct Instruction {
  Op op;
  Operand result;
  std::vector<Operand> operands;
  Label target = no_label;
  Test test = Test::equal;
  Primitive primitive = Primitive::add;
  /// The terms are known to be small integers, and `integer` goes to `target` unless its result is one too.
  bool is_small = false;
  Service service;
  const Routine* callee = nullptr;
  Filter filter;
  unsigned heat = 0;  ///< The spill weight: one more for each doubling of how often it is expected to run.
};

/// A local that keeps its value from one turn of a loop to the next is first set before the loop.
struct Routine {
  std::vector<Instruction> code;
  std::vector<std::size_t> places;  ///< Of the instruction that each label stands before.
  std::size_t locals = 0;
  bool (*native)(Word* globals) = nullptr;  ///< Null unless it has been translated to machine code.
};

}  // namespace retort::compiled
